// Editing a draft's zones. The server works out each step, and nothing is stored until Save.
import { onSubmit } from "../dom.js";
import { Drawing } from "../drawing.js";
import { Handles } from "./handles.js";
import { snapper } from "./snapping.js";
import { layerKey } from "./store.js";

const HINTS = {
  none: "Click a zone to reshape it, or draw a new one.",
  empty: "It has no boundary. Choose Add ground to draw one.",
  faulty: "Its boundary cannot be read. Choose Add ground to draw a new one, or correct it in its form.",
  selected: "Drag a handle to move the border, or the cross to move the zone. Zoom in for more handles.",
  drawing: "Click each corner, then the first one again. Corners snap to borders. Undo takes one back.",
};

export class ZoneEditor {
  /** `tool` is the ZoneTool, which has the store and knows which zone is selected. */
  constructor(page, tool, parts) {
    Object.assign(this, { page, tool, parts, store: tool.store, map: page.widget.map });
    this.handles = new Handles(this.map, (step) => this.take(tool.selected, step), () => parts.follow.checked);
    parts.add.onclick = () => this.draw(tool.selected, "add");
    parts.cut.onclick = () => this.draw(tool.selected, "cut");
    parts.finish.onclick = () => this.drawing.finish();
    parts.cancel.onclick = () => this.refresh();
    parts.undo.onclick = () => this.undo();
    onSubmit(parts.new, (fields) => this.drawNew(fields));
    onSubmit(parts.save, (fields) => this.save(fields));
    document.addEventListener("keydown", (event) => tool.isActive && this.onKey(event));
    window.addEventListener("beforeunload", (event) => this.store.changed.length && event.preventDefault());
  }

  onKey(event) {
    if (event.key === "Escape" && this.drawing) this.refresh();
    if (event.key === "z" && (event.ctrlKey || event.metaKey) && !event.target.matches("[type=text]")) this.undo();
  }

  undo() {
    if (this.drawing) this.drawing.back();
    else if (!this.isBusy) this.store.undo();
  }

  /** Stop any drawing, and bring the panel and the handles up to date. */
  refresh() {
    this.drawing?.stop();
    this.drawing = null;
    this.handles.show(null);
    this.showPanel();
    const zone = this.tool.selected;
    if (!this.tool.isActive || !zone?.geometry || this.isBusy) return;
    const changed = this.store.zones;
    this.outlineOf(zone).then((outline) => {
      if (this.store.zones !== changed || this.tool.selected !== zone || this.drawing || !this.tool.isActive) return;
      const neighbours = this.inLayer(zone).filter((other) => other !== zone);
      this.handles.show({ outline, neighbours, polygon: this.tool.layers.polygon(zone.name) });
    }, this.page.complain);
  }

  async outlineOf(zone) {
    const { known } = this;
    if (known?.zones === this.store.zones && known.name === zone.name) return known.outline;
    return (await this.ask(zone, { step: "look" })).outline;
  }

  showPanel() {
    const { parts, drawing } = this;
    const [zone, changed] = [this.tool.selected, this.store.changed];
    const state = zone?.geometry ? "selected" : zone?.faulty ? "faulty" : zone ? "empty" : "none";
    parts.hint.textContent = HINTS[drawing ? "drawing" : state];
    parts.drawing.hidden = !drawing;
    parts.add.disabled = !zone;
    parts.cut.disabled = !zone?.geometry;
    parts.undo.disabled = !drawing && !changed.length;
    parts.save.hidden = !changed.length;
    parts.unsaved.textContent = `Not yet saved: ${changed.map(({ name }) => name).join(", ")}.`;
  }

  inLayer({ layer }) {
    return [...this.store.zones.values()].filter((zone) => layerKey(zone.layer) === layerKey(layer));
  }

  drawNew({ zone, layer }) {
    const name = zone.trim();
    const same = [...this.store.zones.keys()].find((other) => other.toLowerCase() === name.toLowerCase());
    if (same) return this.page.notify(`There is already a zone named ${same}. Choose it, and add ground to it.`, "error");
    const spelling = this.inLayer({ layer })[0]?.layer ?? layer.trim();
    this.draw({ name, layer: spelling, seen: "", geometry: null }, "add");
  }

  draw(zone, step) {
    this.drawing?.stop();
    this.handles.show(null);
    this.tool.layers.show(zone.layer);
    const snap = snapper(this.map, this.inLayer(zone));
    this.drawing = new Drawing(this.map, (ground) => this.take(zone, { step, ground }), snap);
    this.showPanel();
    this.page.notify("");
    this.map.getContainer().focus();
  }

  ask(zone, step) {
    const changed = [...new Set([...this.store.changed, zone])];
    const options = { claim: this.parts.claim.value, follow: this.parts.follow.checked };
    return this.page.server.post("zones/edit", { changed, zone: zone.name, ...options, ...step });
  }

  /** Take one step. A drawing that is refused stays, so that it can be put right. */
  async take(zone, step) {
    await this.alone(async () => {
      const { zones, outline } = await this.ask(zone, step);
      if (!this.store.zones.has(zone.name)) this.parts.new.elements.zone.value = "";
      this.store.apply(zones);
      this.known = { zones: this.store.zones, name: zone.name, outline };
      this.tool.select(zone.name);
      this.page.notify("");
    });
  }

  async save({ change_reason }) {
    await this.alone(async () => {
      const { zones, message } = await this.page.server.post("zones/save", { changed: this.store.changed, change_reason });
      this.store.load(zones);
      this.parts.save.reset();
      this.page.notify(message, "ok");
    });
  }

  /** Run one change at a time, since each starts from what the last one left. */
  async alone(change) {
    if (this.isBusy) return;
    this.isBusy = true;
    this.page.widget.ariaBusy = "true";
    await change().catch(this.page.complain);
    this.isBusy = false;
    this.page.widget.ariaBusy = "false";
    if (!this.drawing) this.refresh();
  }
}
