"""The history of runs, and the page on which one waits for a task."""

from collections.abc import Iterator

from fastapi import APIRouter, HTTPException
from starlette.responses import Response

from ledger.history import read_history
from pavetrace.portal.access import Anyone, Manager, Reviewer, Visit
from pavetrace.portal.navigation import Step
from pavetrace.portal.pages import link, own_path, redirect
from pavetrace.portal.routes.files import Number
from pavetrace.portal.tasks import Task
from pipelines.channels import channels
from pipelines.notices import undelivered

router = APIRouter()
_RUNS_A_PAGE = 50
_WAITED_SECONDS = 2  # so that quick work needs no page of its own
_TASKS_OF = {"operator": ("run",), "auditor": ("export", "reports", "vouch", "sample")}  # a manager sees all


def next_steps(visit: Visit) -> Iterator[Step]:
    history = read_history(visit.store)
    if history and history[0]["outcome"] == "failed":
        if visit.account.role == "operator":
            yield Step("Tell a manager that the last check failed", "/months", "Every upload is safe.", 5)
        else:
            yield Step("See why the last run failed", "/runs", "Until it is mended, the results may be out of date.", 5)


@router.get("/runs")
def runs(visit: Reviewer, page: Number = None) -> Response:
    history, settings, page = read_history(visit.store), visit.portal.served().service, page or 1
    return visit.page(
        "runs.html",
        history=history[(page - 1) * _RUNS_A_PAGE : page * _RUNS_A_PAGE],
        settings=settings,
        runs_nightly=visit.portal.runs_nightly,
        channels=list(channels(settings)),
        undelivered=undelivered(visit.store),
        number=page,
        has_more=len(history) > page * _RUNS_A_PAGE,
    )


@router.post("/runs")
def run_now(visit: Manager) -> Response:
    return redirect(f"/tasks/{visit.portal.tasks.start('run').id}", then="runs")


@router.get("/tasks/{task_id}")
def task_page(
    visit: Anyone, task_id: str, then: str = "months", plant: str | None = None, since: str | None = None
) -> Response:
    """`then` is the path to go on to, without its first slash. `since` names the results from before the task."""
    task, _ = seen_task(visit, task_id)
    onward = link(own_path(f"/{then}", "/"), plant=plant)
    if since is None and not task.is_over:
        since = visit.last_run.folder.name if visit.last_run else ""
    task.wait(_WAITED_SECONDS)
    if task.state == "done":
        return redirect(onward, done=task.action, since=since if task.action == "run" else None)
    task, message = seen_task(visit, task_id)
    response = visit.page("task.html", task=task, message=message, onward=onward, is_working=False)
    if not task.is_over:
        response.headers["Refresh"] = f"0; url={link(f'/tasks/{task.id}', then=then, plant=plant, since=since)}"
    return response


def seen_task(visit: Visit, task_id: str) -> tuple[Task, str]:
    """A run's steps and failures can name any plant's files, so an operator is told only how it stands."""
    task = visit.portal.tasks.find(task_id)
    if task and visit.account.role == "auditor" and task.action not in _TASKS_OF["auditor"]:
        raise HTTPException(403, "This is for operators and managers.")
    if task is None or task.action not in _TASKS_OF.get(visit.account.role, (task.action,)):
        raise HTTPException(404, "That task is no longer known. What was submitted is safe, and the next run takes it.")
    if visit.account.plants is None:
        return task, task.message.replace("with --leave-held", "by ticking that box")
    return task, "Your files are safe. Ask a manager to look at the run history." if task.state == "failed" else ""
