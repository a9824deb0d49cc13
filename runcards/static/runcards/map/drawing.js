// Drawing one polygon, a click for each corner.
import { L } from "./leaflet.js";

const CLOSING_PIXELS = 10;
const STYLE = { color: "#e8890c", weight: 3, dashArray: "6 7", fillOpacity: 0.15, interactive: false };

export class Drawing {
  /** `onFinish` gets the GeoJSON polygon. `snap` may pull each position onto a border. */
  constructor(map, onFinish, snap = (position) => position) {
    Object.assign(this, { map, onFinish, snap, corners: [] });
    this.shape = L.polygon([], STYLE);
    this.cursor = L.circleMarker([0, 0], { ...STYLE, dashArray: null, radius: 5 });
    this.layer = L.layerGroup([this.shape, this.cursor]).addTo(map);
    this.events = { mousemove: ({ latlng }) => this.show(this.snap(latlng)), dblclick: () => this.finish() };
    map.on(this.events).doubleClickZoom.disable();
    map.getContainer().classList.add("drawing");
  }

  /** Add a corner. A click on the first one finishes. */
  click(position) {
    const isAt = (corner) => corner && this.map.project(corner).distanceTo(this.map.project(position)) < CLOSING_PIXELS;
    if (isAt(this.corners[0])) return this.finish();
    if (isAt(this.corners.at(-1))) return;
    this.corners.push(this.snap(position));
    this.layer.addLayer(L.circleMarker(this.corners.at(-1), { ...STYLE, dashArray: null, radius: 3 }));
    this.show(this.corners.at(-1));
  }

  /** Take back the last corner. */
  back() {
    if (!this.corners.pop()) return;
    this.layer.removeLayer(this.layer.getLayers().at(-1));
    this.shape.setLatLngs(this.corners);
  }

  show(next) {
    this.shape.setLatLngs([...this.corners, next]);
    this.cursor.setLatLng(next);
  }

  finish() {
    if (this.corners.length < 3) return;
    this.onFinish({ type: "Polygon", coordinates: [[...this.corners, this.corners[0]].map(({ lat, lng }) => [lng, lat])] });
  }

  stop() {
    this.layer.remove();
    this.map.off(this.events).getContainer().classList.remove("drawing");
    // Later, or the double click that finished it would zoom.
    setTimeout(() => this.map.getContainer().classList.contains("drawing") || this.map.doubleClickZoom.enable(), 400);
  }
}
