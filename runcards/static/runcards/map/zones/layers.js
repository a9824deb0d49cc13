// Drawing the store's zones, with a switch for each layer, and their gaps and overlaps in red.
import { L } from "../leaflet.js";
import { featureLayer, pathStyle } from "../features.js";
import { holds, layerKey } from "./store.js";

const SMALL_FAULT_METRES = 300;
const RING = { radius: 9, color: "#e03131", fill: false, interactive: false };

export class ZoneLayers {
  // By layer: its Leaflet group and its switch.
  #layers = new Map();
  // By zone name: the zone as it was drawn, its polygon and its colour.
  #drawn = new Map();
  #faults = [];

  constructor(widget, store, palette) {
    Object.assign(this, { widget, store, palette });
    this.faultLayer = featureLayer();
    store.addEventListener("change", () => this.#draw());
  }

  polygon(name) {
    return this.#drawn.get(name)?.polygon;
  }

  get bounds() {
    return [...this.#drawn.values()].reduce((all, { polygon }) => all.extend(polygon.getBounds()), L.latLngBounds([]));
  }

  isShown(layer) {
    return this.#layers.get(layerKey(layer))?.box.checked;
  }

  show(layer) {
    if (!this.isShown(layer)) this.#layer(layer).box.click();
  }

  select(name) {
    for (const each of [this.selected, name]) {
      const polygon = this.polygon(each);
      polygon?.setStyle(pathStyle({ ...polygon.feature.properties, ...(each === name && { weight: 4, fill: 0.25 }) }));
    }
    this.selected = name;
  }

  /** Return the names of the zones on show that hold a position. */
  at(position) {
    const shown = [...this.store.zones.values()].filter(({ layer }) => this.isShown(layer));
    return shown.filter((zone) => holds(zone, position)).map(({ name }) => name);
  }

  showFaults(faults = this.#faults) {
    this.#faults = faults;
    this.faultLayer.clearLayers().addData(faults.filter(({ layer }) => this.isShown(layer)).map(({ feature }) => feature));
    // A small one would not show until the map is zoomed in on it.
    for (const bounds of this.faultLayer.getLayers().map((fault) => fault.getBounds())) {
      if (bounds.getSouthWest().distanceTo(bounds.getNorthEast()) > SMALL_FAULT_METRES) continue;
      this.faultLayer.addLayer(L.circleMarker(bounds.getCenter(), RING));
    }
  }

  #layer(title) {
    if (!this.#layers.has(layerKey(title))) {
      const group = L.featureGroup();
      // Under the sites, closures and routes, which share the canvas.
      group.on("add", () => group.bringToBack());
      const box = this.widget.addSwitch(`Zones: ${title}`, group, { shown: !this.#layers.size });
      box.addEventListener("change", () => this.showFaults());
      this.#layers.set(layerKey(title), { group, box });
    }
    return this.#layers.get(layerKey(title));
  }

  #draw() {
    for (const [name, { zone, polygon }] of this.#drawn) {
      if (this.store.zones.get(name) === zone) continue;
      this.#layer(zone.layer).group.removeLayer(polygon);
      this.#drawn.delete(name);
    }
    [...this.store.zones.values()].forEach((zone, at) => {
      if (!zone.geometry || this.#drawn.has(zone.name)) return;
      const properties = { colour: this.palette[at % this.palette.length], fill: 0.1, caption: zone.name };
      const [polygon] = featureLayer([{ type: "Feature", geometry: zone.geometry, properties }]).getLayers();
      this.#layer(zone.layer).group.addLayer(polygon);
      polygon.bringToBack();
      this.#drawn.set(zone.name, { zone, polygon });
    });
    this.select(this.selected);
  }
}
