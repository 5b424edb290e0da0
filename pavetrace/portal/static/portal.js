// Every page works without this script. It sends chosen or dropped files at once, and stops double clicks.
for (const form of document.querySelectorAll("form.drop")) {
  const input = form.querySelector("input[type=file]");
  const status = form.querySelector("[role=status]");
  const send = () => {
    const files = [...form.querySelectorAll("input[type=file]")].flatMap((each) => [...each.files]);
    if (files.reduce((sum, file) => sum + file.size, 0) > form.dataset.mostMb * 2 ** 20) {
      status.textContent = `That is more than ${form.dataset.mostMb} MB. Send it in parts.`;
    } else if (files.length) {
      status.textContent = form.checkValidity() ? "Sending and reading…" : "Say which plant it is from.";
      form.requestSubmit();
    }
  };
  form.classList.add("scripted");
  form.addEventListener("change", send);
  form.addEventListener("dragleave", () => form.classList.remove("over"));
  form.addEventListener("dragover", (event) => {
    event.preventDefault();
    form.classList.add("over");
  });
  form.addEventListener("drop", (event) => {
    event.preventDefault();
    form.classList.remove("over");
    input.files = event.dataTransfer.files;
    send();
  });
  addEventListener("pageshow", (event) => {
    if (event.persisted) {
      form.reset();
      status.textContent = "";
    }
  });
}

for (const form of document.querySelectorAll("form[method=post]")) {
  form.addEventListener("submit", (event) => {
    if (form.classList.contains("busy")) return event.preventDefault();
    form.classList.add("busy");
    setTimeout(() => form.classList.remove("busy"), 2000);
  });
}

document.querySelector(".problems")?.focus();

// A table that scrolls sideways must be within the keyboard's reach.
for (const box of document.querySelectorAll(".scroll, pre, figure")) {
  if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
}

// What an unchosen radio would reveal is neither required nor sent.
for (const group of document.querySelectorAll("fieldset:has(> .choice > .revealed)")) {
  const follow = () => {
    for (const choice of group.querySelectorAll(":scope > .choice")) {
      const isChosen = choice.querySelector("input").checked;
      for (const control of choice.querySelectorAll(".revealed :is(input, select, textarea)")) control.disabled = !isChosen;
    }
  };
  group.addEventListener("change", follow);
  addEventListener("pageshow", follow);
}
