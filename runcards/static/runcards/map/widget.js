// <runcards-map>: the map that widget.py describes, with its layer switches and legend.
import { L, boundsOf } from "./leaflet.js";
import { element, escaped, swatch } from "./dom.js";
import { featureLayer, showCaptions } from "./features.js";
import { pickInto } from "./picker.js";
import { MAX_ZOOM, Streets } from "./streets.js";

const CLOSEST_OPENING_ZOOM = 16;

function onThemeChange(redraw) {
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
  new MutationObserver(redraw).observe(document.documentElement, { attributeFilter: ["data-theme"] });
}

function around(layers) {
  return layers.reduce((bounds, { drawn }) => bounds.extend(drawn.getBounds()), L.latLngBounds([]));
}

class RuncardsMap extends HTMLElement {
  connectedCallback() {
    if (this.map) return;
    this.settings = JSON.parse(this.querySelector("script").textContent);
    const { title, pick, link } = this.settings;
    const ground = element("div", { className: "map-ground", role: "application", ariaLabel: title });
    this.switches = element("div", { className: "map-switches", role: "group", ariaLabel: `Layers of ${title}` });
    this.append(ground, this.switches);

    const renderer = L.canvas({ tolerance: 4, padding: 0.3 });
    this.map = L.map(ground, { renderer, maxZoom: MAX_ZOOM, scrollWheelZoom: false, center: [39, -96], zoom: 4 });
    this.map.attributionControl.setPrefix(false);
    L.control.scale({ metric: false }).addTo(this.map);
    this.listenToKeysAndWheel();
    this.addBackground();
    showCaptions(this.map);
    this.layers = this.settings.layers.map((layer) => ({ ...layer, drawn: featureLayer(layer.features) }));
    for (const layer of this.layers) this.addSwitch(layer.title, layer.drawn, layer);
    const inputs = pick?.map((id) => document.getElementById(id));
    if (inputs?.every(Boolean)) this.picked = pickInto(this.map, ...inputs);
    if (link) this.map.on("moveend", () => this.leadLinked());

    // It has no size until its styles have loaded, or while it is in a closed <details>.
    this.opened = new Promise((resolve) => {
      new ResizeObserver(() => {
        this.map.invalidateSize();
        if (this.isOpen || !ground.clientHeight) return;
        this.open();
        resolve(this);
      }).observe(ground);
    });
  }

  open() {
    const { streets } = this.settings;
    const everything = around(this.layers).extend(streets ? boundsOf(streets.bounds) : []);
    const choices = [this.picked?.toBounds(600), around(this.layers.filter(({ fit }) => fit)), everything];
    this.show(choices.find((bounds) => bounds?.isValid()));
    this.streets?.addTo(this.map);
    this.tiles?.addTo(this.map);
    this.isOpen = true;
    this.leadLinked();
  }

  /** Move the view to take in these bounds. */
  show(bounds) {
    if (bounds?.isValid()) this.map.fitBounds(bounds, { padding: [20, 20], maxZoom: CLOSEST_OPENING_ZOOM, animate: false });
  }

  /** Add a layer with a switch and a legend, and return the switch. */
  addSwitch(title, layer, { legend = [], shown = true } = {}) {
    const box = element("input", { type: "checkbox", checked: shown });
    const keys = legend.map(([colour, meaning]) => element("span", { className: "map-key" }, swatch(colour), meaning));
    this.switches.append(element("div", {}, element("label", {}, box, title), ...keys));
    box.addEventListener("change", () => (box.checked ? layer.addTo(this.map) : layer.remove()));
    if (shown) layer.addTo(this.map);
    return box;
  }

  /** Show a line of text in the map's corner, or hide it. */
  say(words) {
    this.readout.textContent = words;
  }

  addBackground() {
    const { tiles, streets } = this.settings;
    this.readout = element("div", { className: "map-readout" });
    this.map.getContainer().append(this.readout);
    if (tiles) {
      const options = { maxZoom: MAX_ZOOM, maxNativeZoom: 18, referrerPolicy: "strict-origin", className: "map-tiles" };
      this.tiles = L.tileLayer(tiles.url, { ...options, attribution: escaped(tiles.credit) });
      this.addSwitch("Background", this.tiles, { shown: false }).checked = true;
    }
    if (!streets) return;
    this.streets = new Streets(streets);
    this.streets.on("tileerror", () => this.say("Some streets could not be loaded. Reload the page."));
    this.map.on("mousemove", L.Util.throttle(({ latlng }) => this.isOpen && this.say(this.streets.nameAt(latlng)), 80));
    onThemeChange(() => this.streets.redraw());
  }

  /** The wheel zooms only once the map has the focus, so that the page still scrolls. Enter clicks the middle. */
  listenToKeysAndWheel() {
    const { map } = this;
    map.on("focus", () => map.scrollWheelZoom.enable());
    map.on("blur", () => map.scrollWheelZoom.disable());
    const { classList } = map.getContainer();
    this.addEventListener("keyup", () => classList.add("by-keyboard"));
    this.addEventListener("pointerdown", () => classList.remove("by-keyboard"));
    map.on("keypress", ({ originalEvent }) => {
      if (originalEvent.key !== "Enter" || originalEvent.target !== map.getContainer()) return;
      map.fire("click", { latlng: map.getCenter(), originalEvent });
    });
  }

  leadLinked() {
    const { link } = this.settings;
    if (!link || !this.isOpen || this.isFollowing) return;
    for (const other of document.querySelectorAll("runcards-map")) {
      if (other === this || !other.isOpen || other.settings.link !== link) continue;
      other.isFollowing = true;
      other.map.setView(this.map.getCenter(), this.map.getZoom(), { animate: false });
      other.isFollowing = false;
    }
  }
}

customElements.define("runcards-map", RuncardsMap);
