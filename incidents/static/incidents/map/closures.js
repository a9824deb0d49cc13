// The Closures panel. What would be closed is always shown before it can be saved.
import { L } from "../../runcards/map/leaflet.js";
import { button, element, onSubmit, partsOf } from "../../runcards/map/dom.js";
import { Drawing } from "../../runcards/map/drawing.js";
import { featureLayer } from "../../runcards/map/features.js";
import { onlyLatest } from "../../runcards/map/server.js";

const NAMES = ["street", "from_street", "to_street"];
const PROMPTS = {
  block: "Click the block, or find an address on it.",
  stretch: "Give the street, and the cross street at each end.",
  street: "Click the street, or type its name.",
  area: "Click each corner of the area, then the first one again.",
};

function asWkt({ coordinates: [ring] }) {
  const points = ring.map(([east, north]) => `${east.toFixed(6)} ${north.toFixed(6)}`);
  return `POLYGON ((${points.join(", ")}))`;
}

export class ClosureTool {
  constructor(page, panel) {
    Object.assign(this, { page, parts: partsOf(panel), form: panel.querySelector("form"), latest: onlyLatest() });
    this.layer = featureLayer([], { interactive: false });
    if (!this.form) return;
    this.fields = this.form.elements;
    const { extent, finish, again } = this.parts;
    extent.onchange = () => this.refresh();
    finish.onclick = () => this.drawing?.finish();
    again.onclick = () => this.setArea("");
    const later = this.afterTyping();
    for (const name of NAMES) this.fields[name].oninput = later;
    onSubmit(this.form, (fields) => this.save(fields).catch(page.complain));
  }

  /** Return a listener that takes the preview away at once, and shows the next when typing pauses. */
  afterTyping() {
    let timer;
    return () => {
      this.showPreview(null, "…");
      clearTimeout(timer);
      timer = setTimeout(() => this.refresh(), 400);
    };
  }

  switched(isActive) {
    this.isActive = isActive;
    if (isActive) this.layer.addTo(this.page.widget.map);
    else this.layer.remove();
    if (this.form) this.refresh();
  }

  async click(position) {
    if (!this.form) return;
    if (this.parts.extent.value === "area") return this.drawing?.click(position);
    try {
      const asking = this.page.server.get("closures/street", { latitude: position.lat, longitude: position.lng });
      const { street, cross_streets, block } = await this.latest(asking);
      if (street !== this.fields.street.value) this.fields.from_street.value = this.fields.to_street.value = "";
      this.fields.street.value = street;
      this.block = { street, area: block };
      this.parts.crossing.replaceChildren(...cross_streets.map((name) => new Option(name)));
      this.refresh();
    } catch (error) {
      this.showPreview(null, error.message, "error");
    }
  }

  setArea(wkt) {
    this.area = wkt;
    this.refresh();
  }

  /** Return the fields that say what to close, or nothing if some are still to be given. */
  place() {
    const [street, from_street, to_street] = NAMES.map((name) => this.fields[name].value.trim());
    return {
      block: this.block,
      stretch: street && from_street && to_street && { street, from_street, to_street },
      street: street && { street },
      area: this.area && { area: this.area },
    }[this.parts.extent.value];
  }

  async refresh() {
    const { extent, named, between, drawing } = this.parts;
    named.hidden = ["block", "area"].includes(extent.value);
    between.hidden = extent.value !== "stretch";
    drawing.hidden = extent.value !== "area";
    this.drawing?.stop();
    this.drawing = null;
    if (!this.isActive) return;
    if (extent.value === "area" && !this.area) {
      this.drawing = new Drawing(this.page.widget.map, (polygon) => this.setArea(asWkt(polygon)));
    }
    const place = this.place();
    this.showPreview(null, place ? "…" : PROMPTS[extent.value]);
    if (!place) return;
    try {
      const { words, features } = await this.latest(this.page.server.post("closures/preview", place));
      this.showPreview(place, words, "warning", features);
      const closed = this.layer.getBounds();
      if (!this.page.widget.map.getBounds().intersects(closed)) this.page.widget.show(closed);
    } catch (error) {
      this.showPreview(null, error.message, "error");
    }
  }

  showPreview(place, words, tone = "muted", features = []) {
    // A reply that is still on its way is out of date.
    this.latest(null);
    this.previewed = place;
    this.parts.save.disabled = !place;
    Object.assign(this.parts.preview, { textContent: words, className: `notice ${tone}` });
    this.layer.clearLayers().addData(features);
  }

  async save({ reason, ends_at }) {
    const { message } = await this.page.server.post("closures/save", { ...this.previewed, reason, ends_at });
    this.form.reset();
    this.block = null;
    this.setArea("");
    this.page.notify(message, "ok");
    await this.page.reloadLive();
  }

  async end(closure) {
    const { message } = await this.page.server.post("closures/end", { closure });
    this.page.notify(message, "ok");
    await this.page.reloadLive();
  }

  list(closures) {
    const items = closures.map(({ id, title, words, features }) => {
      const look = button(title, () => this.page.widget.show(L.geoJSON(features).getBounds()));
      const open = button("Open again", () => this.end(id).catch(this.page.complain), "button secondary");
      const offers = element("div", { className: "button-row" }, ...(this.form ? [open] : []));
      return element("li", {}, look, element("div", { className: "quiet" }, words), offers);
    });
    this.parts.list.replaceChildren(...(items.length ? items : [element("li", { className: "quiet" }, "None.")]));
  }
}
