// Conveniences only: every page works without them.
import { complete } from "./completion.js";

const all = (selector) => document.querySelectorAll(selector);

// Put the element #part of another page, or its error, in place of a target's content.
async function fill(target, url, options) {
  const turn = (target.turn = Symbol());
  target.ariaBusy = "true";
  try {
    const html = await (await fetch(url, options)).text();
    const page = new DOMParser().parseFromString(html, "text/html");
    const part = page.querySelector("#part") ?? page.querySelector(".problem, main h1");
    if (turn === target.turn) target.replaceChildren(part);
  } finally {
    if (turn === target.turn) target.ariaBusy = "false";
  }
}

all("[data-complete]").forEach(complete);
all("[data-load]").forEach((target) => fill(target, target.dataset.load));
all("[data-centre]").forEach((box) => (box.scrollLeft = (box.scrollWidth - box.clientWidth) / 2));

for (const form of all("form[data-preview]")) {
  let timer;
  form.addEventListener("input", () => {
    clearTimeout(timer);
    const options = { method: "POST", body: new URLSearchParams(new FormData(form)) };
    const target = document.getElementById(form.dataset.preview);
    timer = setTimeout(() => fill(target, form.getAttribute("action"), options), 500);
  });
}

for (const box of all("textarea")) {
  box.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) box.form.requestSubmit();
  });
}

for (const button of all("[data-confirm]")) {
  button.addEventListener("click", (event) => confirm(button.dataset.confirm) || event.preventDefault());
}

const [fault, box] = [document.querySelector("[data-line]"), document.getElementById("q")];
if (fault && box) {
  const before = box.value.split("\n").slice(0, fault.dataset.line - 1);
  const at = before.reduce((sum, line) => sum + line.length + 1, fault.dataset.column - 1);
  box.focus();
  box.setSelectionRange(at, at + 1);
}

for (const form of all("form.drop")) {
  form.addEventListener("dragover", (event) => (event.preventDefault(), form.classList.add("over")));
  const { files } = form.elements;
  function weigh() {
    const megabytes = [...files.files].reduce((sum, file) => sum + file.size, 0) / 2 ** 20;
    const advice = `An upload holds ${form.dataset.megabytes} MB at most. Use termrole load for more.`;
    files.setCustomValidity(megabytes > form.dataset.megabytes ? advice : "");
  }
  files.addEventListener("change", weigh);
  form.addEventListener("dragleave", () => form.classList.remove("over"));
  form.addEventListener("drop", (event) => {
    event.preventDefault();
    files.files = event.dataTransfer.files;
    weigh();
    form.requestSubmit();
  });
}
