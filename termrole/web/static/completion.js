// Offer the thesaurus's terms: for all of an input, or in a text area after a quote or `exp`.

function typed(box) {
  if (box.tagName === "INPUT") return { start: 0, text: box.value, closing: "" };
  const line = box.value.slice(0, box.selectionStart).split("\n").pop();
  const quoted = line.split('"').length % 2 === 0;
  const found = line.match(quoted ? /"([^"]+)$/ : /\bexp ([^/()"]+)$/i);
  return found && { start: box.selectionStart - found[1].length, text: found[1], closing: quoted ? '"' : "/" };
}

export function complete(box) {
  const list = Object.assign(document.createElement("ul"), { className: "choices", hidden: true });
  list.id = `${box.name}-choices`;
  list.role = "listbox";
  box.form.append(list);
  box.setAttribute("aria-controls", list.id);
  box.ariaAutoComplete = "list";
  let timer, selected;

  function select(index) {
    selected = index;
    [...list.children].forEach((item, n) => (item.ariaSelected = String(n === index)));
    box.setAttribute("aria-activedescendant", list.children[index]?.id ?? "");
  }

  function take(term) {
    list.hidden = true;
    const { start, closing } = typed(box);
    if (!closing) return (box.value = term), box.form.requestSubmit();
    const end = box.selectionStart + (box.value[box.selectionStart] === closing);
    const text = closing === "/" && /\b(and|or|not)\b|\(/i.test(term) ? `"${term}"` : term;
    box.setRangeText(text + closing, start, end, "end");
    box.dispatchEvent(new Event("input", { bubbles: true }));
  }

  async function offer() {
    const text = typed(box)?.text;
    const terms = text ? await (await fetch(`/complete?marked=1&start=${encodeURIComponent(text)}`)).json() : [];
    if (text !== typed(box)?.text) return;
    list.replaceChildren(...terms.map(({ term, retired }, n) => {
      const textContent = retired ? `${term} (retired)` : term;
      const item = Object.assign(document.createElement("li"), { textContent, id: `${list.id}-${n}` });
      item.role = "option";
      item.dataset.term = term;
      item.addEventListener("mousedown", (event) => (event.preventDefault(), take(term)));
      return item;
    }));
    list.style.top = `${box.offsetTop + box.offsetHeight + 2}px`;
    list.style.left = `${box.offsetLeft}px`;
    list.hidden = !terms.length || document.activeElement !== box;
    select(-1);
  }

  box.addEventListener("input", () => {
    list.hidden = true;
    clearTimeout(timer);
    timer = setTimeout(offer, 150);
  });
  box.addEventListener("blur", () => (list.hidden = true));
  box.addEventListener("keydown", (event) => {
    const count = list.children.length;
    if (list.hidden) return;
    if (event.key === "ArrowDown") select((selected + 1) % count);
    else if (event.key === "ArrowUp") select((Math.max(selected, 0) + count - 1) % count);
    else if (event.key === "Escape") list.hidden = true;
    else if (event.key === "Enter" && selected >= 0) take(list.children[selected].dataset.term);
    else return;
    event.preventDefault();
  });
}
