// Leaflet takes a string for HTML, so all text reaches it through these.

/** Return a new element with these properties. Children that are strings stay text. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const text = (words) => element("span", {}, words);

export const escaped = (words) => text(words).innerHTML;

export function swatch(colour) {
  const made = element("i", { className: "map-swatch" });
  made.style.background = colour;
  return made;
}

export function button(label, onclick, className = "map-link") {
  return element("button", { type: "button", className, onclick }, label);
}

/** Return the elements inside `root` by their `data-part`. */
export function partsOf(root) {
  return Object.fromEntries([...root.querySelectorAll("[data-part]")].map((part) => [part.dataset.part, part]));
}

/** Run `action` with a form's fields when it is submitted, and not again until that has finished. */
export function onSubmit(form, action) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    try {
      await action(Object.fromEntries(new FormData(form)));
    } finally {
      form.ariaBusy = "false";
    }
  });
}
