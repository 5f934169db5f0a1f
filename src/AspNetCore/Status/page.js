"use strict";

// Whatever came from a user reaches the page through textContent, and so stays text.
const mostRows = 200;
const root = location.origin + location.pathname.replace(/\/$/, "");
const find = (selector) => document.querySelector(selector);

const digits = (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 });
const count = (value) => value.toLocaleString("en");
const percent = (share) => `${digits(100 * share)}%`;
const clock = (time) => new Date(time).toLocaleTimeString();
const duration = (seconds) =>
  seconds < 1 ? `${digits(1000 * seconds)} ms` : seconds < 120 ? `${digits(seconds)} s` : `${digits(seconds / 60)} min`;

async function call(path, body) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(root + path, body ? post : {});
  const answer = await response.json();
  if (response.headers.get("Content-Type").includes("problem")) {
    throw new Error(answer.detail ?? answer.title);
  }
  return answer;
}

function shape(name, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  Object.entries(attributes).forEach(([key, value]) => element.setAttribute(key, value));
  element.textContent = text;
  return element;
}

// Fills a card. A period without a value leaves a gap in the line.
function show(card, { value, note, periods, valueOf, format }) {
  const [width, top, bottom] = [320, 16, 92];
  const values = periods.map((period) => valueOf(period) ?? null);
  const most = Math.max(...values);
  const x = (index) => width - 2 - ((values.length - 1 - index) * (width - 4)) / Math.max(1, values.length - 1);
  const y = (each) => bottom - (most > 0 ? ((bottom - top) * each) / most : 0);
  const steps = values.map((each, index) =>
    each === null ? "" : `${index > 0 && values[index - 1] !== null ? "L" : "M"}${x(index)} ${y(each)}h0`);

  find(`${card} output`).textContent = value == null ? "None yet" : format(value);
  find(`${card} small`).textContent = note;
  find(`${card} svg`).replaceChildren(
    ...[top, bottom].map((level) => shape("line", { x1: 0, x2: width, y1: level, y2: level })),
    shape("text", { x: 0, y: top - 5 }, most > 0 ? format(most) : ""),
    shape("text", { x: 0, y: bottom + 15 }, clock(periods[0].end)),
    shape("text", { x: width, y: bottom + 15, "text-anchor": "end" }, "now"),
    shape("path", { d: steps.join("") }));
}

function showStatus({ modelAge, staleUpdates, hitRate, periods }) {
  const busy = periods.findLast((period) => period.queries > 0);
  show("#latency", {
    value: busy?.highLatency, periods, valueOf: (period) => period.highLatency, format: duration,
    note: busy ? `Median ${duration(busy.medianLatency)}, at ${clock(busy.end)}` : "No query in the last hour",
  });
  show("#freshness", {
    value: modelAge, periods, valueOf: (period) => period.modelAge, format: duration,
    note: `Updates that it has not seen: ${count(staleUpdates)}`,
  });
  show("#hits", {
    value: hitRate, periods, valueOf: (period) => (period.checks > 0 ? period.hits / period.checks : null),
    format: percent,
    note: `Checked in the last hour: ${count(periods.reduce((sum, period) => sum + period.checks, 0))}`,
  });
}

function showHealth(status, summary) {
  Object.assign(find("#health"), { textContent: status, className: status });
  find("#summary").textContent = summary;
}

async function refresh() {
  try {
    const { status, description, counts } = await call("/health");
    showHealth(status, description ?? `${count(counts.ratings)} ratings, ${count(counts.pendingUpdates)} queued`);
    showStatus(await call("/status"));
  } catch (failure) {
    showHealth("No answer", failure.message);
  }
  setTimeout(refresh, 5000);
}

function fill(table, rows) {
  const body = find(`${table} tbody`);
  body.replaceChildren();
  for (const cells of rows) {
    const row = body.insertRow();
    cells.forEach((text) => { row.insertCell().textContent = text; });
  }
}

async function lookUp(user) {
  const [history, answer] = await Promise.all([
    call(`/users/-/ratings?id=${encodeURIComponent(user)}`),
    call("/recommendations", { user, count: 20, explain: true }),
  ]);
  fill("#history", history.slice(0, mostRows).map(({ item, value, type, time }) =>
    [item, value, type, time && new Date(time).toLocaleString()]));
  fill("#recommendations", answer.items.map(({ id, score, because }) =>
    [id, digits(score), because.map((reason) => reason.id).join(", ")]));
  return `Ratings: ${count(history.length)}${history.length > mostRows ? `, of which ${mostRows} are shown` : ""}.`
    + (answer.isFallback ? " The model knows nothing of this user, so these are the most rated items." : "");
}

find("#lookup").addEventListener("submit", async (event) => {
  event.preventDefault();
  find("#results").hidden = true;
  try {
    find("#message").textContent = await lookUp(find("#user").value);
    find("#results").hidden = false;
  } catch (failure) {
    find("#message").textContent = failure.message;
  }
});

refresh();
