"use strict";
// Users' text goes into the page only as text nodes.
const data = JSON.parse(document.getElementById("data").textContent);
const result = document.getElementById("result");
const input = document.getElementById("serial");
const ROWS_SHOWN = 2000;

const fixed = (value) => value.toLocaleString("en-US", { minimumFractionDigits: 3, maximumFractionDigits: 3 });
const precise = (value) => value.toLocaleString("en-US", { maximumSignificantDigits: 7 });
const sum = (rows, name) => rows.reduce((total, row) => total + row[name], 0);

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child !== null && child !== undefined));
  return node;
}

// A heading that starts with "#" is that of a column of numbers.
function table(headings, rows) {
  const style = (index) => ({ className: headings[index].startsWith("#") ? "num" : "" });
  const row = (cells, tag) => element("tr", {}, ...cells.map((cell, index) => element(tag, style(index), cell)));
  const head = element("thead", {}, row(headings.map((heading) => heading.replace("#", "")), "th"));
  const body = element("tbody", {}, ...rows.map((cells) => row(cells, "td")));
  return element("div", { className: "scroll" }, element("table", {}, head, body));
}

function fileLink(origin) {
  const text = origin.file + (origin.sheet ? `, sheet ${origin.sheet}` : "");
  return element("a", { href: data.originals[origin.sha256], title: `SHA-256 ${origin.sha256}` }, text);
}

const rowKey = ({ sha256, file, sheet }, row) => JSON.stringify(["row", file, sha256, sheet, row]);
const namedKey = (type, name) => JSON.stringify([type, name, null, null, null]);
const evidence = new Map();
for (const each of data.evidence) {
  const key = JSON.stringify([each.type, each.name, each.sha256, each.sheet, each.row]);
  evidence.set(key, [...(evidence.get(key) ?? []), each]);
}

function documentLink({ path, page, document: name }) {
  return element("div", {}, element("a", { href: path + (page ? `#page=${page}` : "") }, name + (page ? `, page ${page}` : "")));
}

const evidenceOf = (key) => element("div", {}, ...(evidence.get(key) ?? []).map(documentLink));

function distanceTable() {
  const routes = data.evidence.filter((each) => each.type === "distance");
  const rows = routes.map((each) => [each.name, each.start_address, each.end_address, documentLink(each)]);
  const shown = table(["Distance", "From", "To", "Evidence"], rows);
  return routes.length ? [element("h3", {}, "The project's distances that have evidence"), shown] : [];
}

function splitSerial(serial) {
  const [, prefix, digits] = /^(.+-)(\d+)$/.exec(serial.trim()) || ["", "", "0"];
  return { prefix, number: Number(digits) };
}

const serialOf = (prefix, number) => prefix + String(number).padStart(6, "0");

function sharesOf(credit, number) {
  return data.stretches[credit.statement].flatMap((stretch) => {
    const overlap = Math.min(stretch.to_kg, number * 1000) - Math.max(stretch.from_kg, (number - 1) * 1000);
    if (stretch.method !== credit.method || stretch.vintage !== credit.vintage || overlap <= 0) return [];
    const share = (stretch.part * overlap) / (stretch.to_kg - stretch.from_kg);
    return [{ lot: data.lots[stretch.lot], role: stretch.role, share }];
  });
}

async function linesOf({ lot, share }) {
  const packed = Uint8Array.from(atob(lot.entries), (character) => character.charCodeAt(0));
  const entries = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  return entries.map(([run, chain, gas, side, equation, source, item, unit, reversal, month, recorded, borne, kg, table, row]) => ({
    run, side, equation, source, gas, unit, month, recorded, row,
    item: (item ?? "") + (reversal ? " (reversed)" : ""),
    share: borne * share,
    quantity: recorded * borne * share * (reversal ? -1 : 1),
    kg: kg * share,
    factors: data.rates[`${run} ${chain} ${gas}`],
    origin: data.sources[`${run} ${table}`],
  }));
}

function recordsOf(lines) {
  const rows = lines.slice(0, ROWS_SHOWN).map((line) => [
    fileLink(line.origin), line.row, element("time", {}, line.month), `${fixed(line.recorded)} ${line.unit}`,
    `${precise(100 * line.share)}%`, fixed(line.kg), evidenceOf(rowKey(line.origin, line.row)),
  ]);
  const shown = table(["File", "#Row", "Month", "#Record's quantity", "#This tonne's share", "#kg CO2e", "Evidence"], rows);
  const more = lines.length > ROWS_SHOWN ? `The first ${ROWS_SHOWN} are shown. ledger/entries.csv has them all.` : null;
  return element("tr", { className: "records" }, element("td", { colSpan: 8 }, shown, more));
}

function cite(factor, run, cited) {
  if (!cited.has(factor.key)) cited.set(factor.key, { ...factor, run, number: cited.size + 1 });
  const sign = factor.power > 0 ? "×" : "÷";
  return element("div", {}, `${sign}\u00a0${factor.words.slice(2)}\u00a0[${cited.get(factor.key).number}]`);
}

function sideTable(lines, cited) {
  const groups = new Map();
  for (const line of lines) {
    const chain = line.factors.map((factor) => [factor.key, factor.power]);
    const key = JSON.stringify([line.equation, line.source, line.item, line.gas, line.unit, chain]);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(line);
  }
  const keys = [...groups.keys()].sort();
  const rows = keys.map((key) => {
    const [equation, source, item, gas, unit] = JSON.parse(key);
    const like = groups.get(key);
    const chain = element("div", {}, ...like[0].factors.map((factor) => cite(factor, like[0].run, cited)));
    const button = element("button", { ariaExpanded: "false" }, `${like.length} line${like.length === 1 ? "" : "s"}`);
    button.onclick = () => {
      const opening = button.ariaExpanded === "false";
      button.ariaExpanded = String(opening);
      if (opening) button.closest("tr").after(recordsOf(like));
      else button.closest("tr").nextSibling.remove();
    };
    return [equation, source, item, gas, `${fixed(sum(like, "quantity"))} ${unit}`, chain, fixed(sum(like, "kg")), button];
  });
  const headings = ["Equation", "Source", "Item", "Gas", "#Quantity", "Factors", "#kg CO2e", "Source rows"];
  const shown = table(headings, [...rows, ["Total", "", "", "", "", "", fixed(sum(lines, "kg")), ""]]);
  for (const row of shown.querySelectorAll("tbody tr")) row.className = row.nextSibling ? "group" : "total";
  return shown;
}

function factorTable(cited) {
  const rows = [...cited.values()].map((factor) => {
    const origins = data.factorRows[`${factor.run} ${factor.key}`] ?? [];
    const list = table(
      ["File", "#Row", "Evidence"], origins.map((origin) => [fileLink(origin), origin.row, evidenceOf(rowKey(origin, origin.row))]),
    );
    const behind = origins.length ? element("details", {}, element("summary", {}, `Source rows (${origins.length})`), list) : null;
    const citation = element("span", {}, factor.citation, evidenceOf(namedKey("factor", factor.key)), behind);
    return [`[${factor.number}]`, factor.name, precise(factor.value), factor.unit, citation];
  });
  return table(["No.", "Factor", "#Value", "Unit", "Citation"], rows);
}

async function trace(serial) {
  const { prefix, number } = splitSerial(serial);
  const credit = data.credits.find((each) => {
    const first = splitSerial(each.first_serial);
    return first.prefix.toUpperCase() === prefix.toUpperCase() && number >= first.number && number < first.number + each.tonnes;
  });
  if (!credit) return [element("p", { className: "note bad" }, `No tonne in this package has the serial ${serial}.`)];
  const shares = sharesOf(credit, number);
  const lines = (await Promise.all(shares.map(linesOf))).flat();
  const [baseline, project] = ["baseline", "project"].map((side) => lines.filter((line) => line.side === side));
  const tile = (kg, label) => element("div", {}, element("b", {}, fixed(kg)), element("span", {}, label));
  const lots = shares.map(({ lot, role, share }) => [
    element("span", {}, lot.credit_unit ?? "Records of no job", evidenceOf(namedKey("job", lot.credit_unit))),
    role + (lot.kind !== "period" ? ", adjustment" : ""),
    [...new Set([lot.first_month, lot.last_month])].join(" to "), lot.id.split("/")[0],
    `${precise(100 * share)}%`, fixed(lot.reduction_kg * share),
  ]);
  const cited = new Map();
  return [
    element("h2", {}, `${serialOf(splitSerial(credit.first_serial).prefix, number)}, numbered by ${credit.statement}`),
    element(
      "div", { className: "tiles" }, tile(sum(baseline, "kg"), "kg CO2e, baseline"), tile(sum(project, "kg"), "kg CO2e, project"),
      tile(sum(baseline, "kg") - sum(project, "kg"), "kg CO2e, reduction"),
    ),
    table(["Job or plant-month", "As", "Months", "Entered in", "#Share", "#kg CO2e"], lots),
    element("h3", {}, "Baseline lines"), sideTable(baseline, cited),
    element("h3", {}, "Project lines"), sideTable(project, cited),
    element("h3", {}, "Factors"), factorTable(cited), ...distanceTable(),
  ];
}

async function show(serial) {
  input.value = serial;
  const shown = serial ? await trace(serial) : [];
  if (input.value === serial) result.replaceChildren(...shown);
}

const showAddress = () => show(new URLSearchParams(`serial=${location.hash.slice(1)}`).get("serial"));
document.getElementById("search").onsubmit = (event) => {
  event.preventDefault();
  location.hash = encodeURIComponent(input.value.trim());
};
document.getElementById("random")?.addEventListener("click", () => {
  let index = Math.floor(Math.random() * sum(data.credits, "tonnes"));
  const credit = data.credits.find((each) => (index -= each.tonnes) < 0);
  const first = splitSerial(credit.first_serial);
  location.hash = serialOf(first.prefix, first.number + credit.tonnes + index);
});
addEventListener("hashchange", showAddress);
showAddress();
