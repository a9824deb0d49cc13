// The Zones panel: choosing a zone, and in a draft editing it.
import { element, partsOf } from "../dom.js";
import { ZoneEditor } from "./editor.js";
import { watchFaults } from "./faults.js";
import { ZoneLayers } from "./layers.js";
import { ZoneStore } from "./store.js";

export class ZoneTool {
  constructor(page, panel) {
    const { widget, server } = page;
    const parts = partsOf(panel);
    const store = new ZoneStore();
    const layers = new ZoneLayers(widget, store, page.settings.palette);
    Object.assign(this, { page, parts, store, layers });
    this.editor = parts.save ? new ZoneEditor(page, this, parts) : null;
    widget.addSwitch("Gaps and overlaps", layers.faultLayer, { legend: [["#e03131", "In two zones, or in none"]] });
    const give = (name, ground) => this.editor.take(store.zones.get(name), { step: "add", ground, claim: "take" });
    watchFaults({ widget, server, store, layers, list: parts.faults, give: this.editor && give });
    store.addEventListener("change", () => this.listZones());
    parts.choice.onchange = () => this.goTo(parts.choice.value);
  }

  async load() {
    this.store.load((await this.page.server.get("zones")).zones);
  }

  get selected() {
    return this.store.zones.get(this.parts.choice.value);
  }

  switched(isActive) {
    this.isActive = isActive;
    this.select(this.parts.choice.value);
  }

  /** Add a corner, or select the zone there. Where zones lie on each other, each click selects the next. */
  click(position) {
    if (this.editor?.drawing) return this.editor.drawing.click(position);
    const names = this.layers.at(position);
    this.select(names[(names.indexOf(this.selected?.name) + 1) % names.length] ?? "");
  }

  goTo(name) {
    this.select(name);
    this.page.widget.show(this.layers.polygon(name)?.getBounds());
  }

  select(name) {
    const { choice, link } = this.parts;
    choice.value = this.store.zones.has(name) ? name : "";
    const zone = this.selected;
    link.hidden = !zone?.url;
    link.href = zone?.url ?? "";
    if (zone?.geometry && this.isActive) this.layers.show(zone.layer);
    this.layers.select(this.isActive ? zone?.name : undefined);
    this.editor?.refresh();
  }

  listZones() {
    const { choice, layers } = this.parts;
    const chosen = choice.value;
    const groups = new Map();
    for (const { name, layer, geometry, faulty } of this.store.zones.values()) {
      if (!groups.has(layer)) groups.set(layer, element("optgroup", { label: layer }));
      groups.get(layer).append(new Option(geometry ? name : `${name} (${faulty ? "faulty" : "no"} boundary)`, name));
    }
    choice.replaceChildren(new Option("None", ""), ...groups.values());
    layers?.replaceChildren(...[...groups.keys()].map((layer) => new Option(layer)));
    this.select(chosen);
  }
}
