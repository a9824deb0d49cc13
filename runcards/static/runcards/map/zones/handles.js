// The handles of the selected zone. A real border has thousands of points, so only those that show at this zoom get
// one, and dragging it bends the whole stretch between the handles on either side. borders.py does the bending.
import { L } from "../leaflet.js";
import { button } from "../dom.js";
import { snapper } from "./snapping.js";

// A point gets a handle if it stands this far off the line between its neighbours.
const CORNER_PIXELS = 4;
const APART_PIXELS = 16;
// A stretch this long gets a handle in its middle, which adds a point.
const MIDDLE_PIXELS = 56;
const MAX_HANDLES = 400;
const TITLES = {
  corner: "Drag it, or click to remove it",
  junction: "Drag where the borders meet",
  middle: "Drag to add a point",
};
const GUIDE = { color: "#e8890c", weight: 3, dashArray: "6 7", fill: false, interactive: false };

const position = ([east, north]) => L.latLng(north, east);
const pair = ({ lat, lng }) => [lng, lat];

/** Return the running length at each of these pixels. */
function distances(pixels) {
  let total = 0;
  return pixels.map((pixel, at) => (total += at ? pixel.distanceTo(pixels[at - 1]) : 0));
}

/** Return the items of a ring from one index round to another, with both. */
const between = (ring, from, to) => (from < to ? ring.slice(from, to + 1) : [...ring.slice(from), ...ring.slice(0, to + 1)]);

/** Return the indexes of a ring's points that get handles. Junctions with other borders come first. */
function corners(pixels, junctions) {
  const sharp = new Set(L.LineUtil.simplify([...pixels, pixels[0]], CORNER_PIXELS));
  const taken = new Map();
  const cell = ({ x, y }, dx = 0, dy = 0) => `${Math.floor(x / APART_PIXELS) + dx},${Math.floor(y / APART_PIXELS) + dy}`;
  for (const at of [...junctions, ...[...pixels.keys()].filter((index) => sharp.has(pixels[index]))]) {
    const near = [-1, 0, 1].flatMap((dx) => [-1, 0, 1].flatMap((dy) => taken.get(cell(pixels[at], dx, dy)) ?? []));
    if (near.some((other) => pixels[other].distanceTo(pixels[at]) < APART_PIXELS)) continue;
    taken.set(cell(pixels[at]), [...(taken.get(cell(pixels[at])) ?? []), at]);
  }
  return [...taken.values()].flat().sort((one, other) => one - other);
}

/** Return a stretch with a point halfway along it, and that point's index. */
function withMiddle(points, along) {
  const half = along.at(-1) / 2;
  const at = along.findIndex((distance) => distance >= half);
  const share = (half - along[at - 1]) / (along[at] - along[at - 1]);
  const middle = points[at].map((end, axis) => points[at - 1][axis] + share * (end - points[at - 1][axis]));
  return [[...points.slice(0, at), middle, ...points.slice(at)], at];
}

export class Handles {
  /** `onStep` gets each edit as the fields of zones.py's EditForm. `follows` says whether neighbours will follow. */
  constructor(map, onStep, follows) {
    Object.assign(this, { map, onStep, follows });
    this.layer = L.layerGroup().addTo(map);
    map.on("moveend", () => this.isDragging || this.draw());
  }

  /** Put handles on a zone, given its `outline`, its `polygon` and its `neighbours`. With nothing, take them off. */
  show(zone) {
    this.zone = zone;
    this.draw();
  }

  draw() {
    this.layer.clearLayers();
    if (!this.zone) return;
    const view = this.map.getBounds().pad(0.1);
    const handles = this.zone.outline.flatMap((ring) => this.handlesOf(ring));
    const inView = handles.filter(({ points, grabbed }) => view.contains(position(points[grabbed])));
    for (const handle of inView.slice(0, MAX_HANDLES)) this.addBend(handle);
    this.addMove();
  }

  handlesOf({ points, junctions }) {
    const pixels = points.map((point) => this.map.project(position(point)));
    const indexes = corners(pixels, junctions);
    if (indexes.length < 3) return [];
    return indexes.flatMap((at, order) => {
      const [before, after] = [indexes.at(order - 1), indexes[(order + 1) % indexes.length]];
      const grabbed = between(points, before, at).length - 1;
      const kind = junctions.includes(at) ? "junction" : "corner";
      const found = [{ kind, points: between(points, before, after), grabbed }];
      const along = distances(between(pixels, at, after));
      if (along.at(-1) < MIDDLE_PIXELS) return found;
      const [stretch, middle] = withMiddle(between(points, at, after), along);
      return [...found, { kind: "middle", points: stretch, grabbed: middle }];
    });
  }

  addBend({ kind, points, grabbed }) {
    const line = points.map(position);
    const marker = this.marker(line[grabbed], kind, TITLES[kind]);
    if (kind !== "middle") {
      marker.bindPopup(() => button("Remove this point", () => this.onStep({ step: "straighten", points })));
    }
    let snap, shares;
    marker.on("dragstart", () => {
      const pixels = line.map((each) => this.map.project(each));
      const along = distances(pixels);
      const [peak, length] = [along[grabbed], along.at(-1)];
      shares = along.map((distance) => (distance <= peak ? distance / peak : (length - distance) / (length - peak)));
      // A border that moves with the handle is nothing to snap to.
      const isMoving = (place) => {
        const pixel = this.map.project(place);
        return pixels.some((end, at) => at && L.LineUtil.pointToSegmentDistance(pixel, pixels[at - 1], end) < 2);
      };
      snap = snapper(this.map, this.zone.neighbours, this.follows() ? isMoving : undefined);
    });
    this.whileDragged(marker, L.polyline([], GUIDE), (guide) => {
      const to = snap(marker.getLatLng());
      const [north, east] = [to.lat - line[grabbed].lat, to.lng - line[grabbed].lng];
      guide.setLatLngs(line.map(({ lat, lng }, at) => [lat + north * shares[at], lng + east * shares[at]]));
      return { step: "bend", points, grabbed, to: pair(to) };
    });
  }

  addMove() {
    const from = this.zone.polygon.getCenter();
    const marker = this.marker(from, "move", "Drag to move the whole zone", 26).setZIndexOffset(1500);
    this.whileDragged(marker, L.polygon([], GUIDE), (guide) => {
      const to = marker.getLatLng();
      const moved = ([east, north]) => [north + to.lat - from.lat, east + to.lng - from.lng];
      guide.setLatLngs(this.zone.outline.map(({ points }) => points.map(moved)));
      return { step: "move", points: [pair(from)], to: pair(to) };
    });
  }

  marker(place, kind, title, size = 16) {
    const icon = L.divIcon({ className: `map-handle ${kind}`, iconSize: [size, size] });
    return L.marker(place, { icon, title, draggable: true, keyboard: false, zIndexOffset: 2000 }).addTo(this.layer);
  }

  /** `follow` draws the guide for where the marker is, and returns the step to take if it is dropped there. */
  whileDragged(marker, guide, follow) {
    marker.on("dragstart", () => {
      this.isDragging = true;
      guide.addTo(this.layer);
    });
    marker.on("drag", () => follow(guide));
    marker.on("dragend", () => {
      this.isDragging = false;
      this.onStep(follow(guide));
    });
  }
}
