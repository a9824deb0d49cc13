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
