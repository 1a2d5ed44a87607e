// Builds elements. Strings only ever become text nodes, which is what keeps clients' text inert.

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

function built(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, children);
}

/** h("a.button", {href}, "text", node, [more]). Children that are empty, false or null are left out. */
export function h(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  if (classes.length) element.classList.add(...classes);
  return built(element, attributes, children);
}

export const svg = (tag, attributes, ...children) =>
  built(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export function fill(element, ...children) {
  const fragment = new DocumentFragment();
  for (const child of present(children)) fragment.append(child);
  element.replaceChildren(fragment);
  return element;
}

/**
 * A double click, or Enter held down, counts once. This listens to the whole page, because the second click may land on
 * another control: a row that has moved up, a dialog, or the next view. A button that only shows things may be `repeatable`.
 */
export function ignoreRepeats() {
  const ignore = (type, isRepeat) => addEventListener(type, (event) => {
    if (!isRepeat(event)) return;
    event.preventDefault();
    event.stopPropagation();
  }, { capture: true });
  ignore("click", ({ detail, target }) => detail > 1 && target.closest("a, button:not(.repeatable)"));
  ignore("keydown", ({ repeat, key, target, ctrlKey, metaKey }) =>
    repeat && key === "Enter" && (ctrlKey || metaKey || !target.matches("textarea, .repeatable")));
}

/** As fill, but whoever is on the keyboard keeps their place. */
export function refill(element, ...children) {
  const controls = () => [...element.querySelectorAll("a, button, summary, pre")];
  const identity = (control) => control.getAttribute("href") ?? control.ariaLabel ?? control.textContent;
  const focused = controls().find((control) => control === document.activeElement);
  fill(element, children);
  if (!focused) return;
  const successor = controls().find((control) => identity(control) === identity(focused));
  (successor ?? element.closest("main"))?.focus({ preventScroll: true });
}
