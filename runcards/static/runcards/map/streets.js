// The department's own streets, drawn on canvas tiles from what street_tiles.py cuts.
import { L, boundsOf } from "./leaflet.js";
import { element, escaped } from "./dom.js";

const TILE_PIXELS = 512;
const STEPS_PER_PIXEL = 2;
export const MAX_ZOOM = 20;
const LABELS_FROM_ZOOM = 15;
const HOVER_PIXELS = 7;
// The admin's requests share a short queue.
const MAX_REQUESTS = 4;
const [STREET, MAIN_ROAD, WALK] = [0, 1, 2];

const waiting = [];
let requests = 0;

function inTurn(job) {
  if (job) waiting.push(job);
  if (requests >= MAX_REQUESTS || !waiting.length) return;
  requests += 1;
  waiting.shift()().finally(() => {
    requests -= 1;
    inTurn();
  });
}

function decode({ steps, counts, kinds, names, texts }) {
  let [x, y, at] = [0, 0, 0];
  return counts.map((count, line) => {
    const points = [];
    while (points.length < count) {
      x += steps[at++];
      y += steps[at++];
      points.push({ x: x / STEPS_PER_PIXEL, y: y / STEPS_PER_PIXEL });
    }
    return { points, kind: kinds[line], name: texts[names[line]] ?? "" };
  });
}

function drawLines(context, lines, zoom, colours) {
  const width = Math.min(Math.max(0.7, 1.5 ** (zoom - 13.5)), 9);
  context.lineJoin = "round";
  for (const [kind, scale] of [[WALK, 0.4], [STREET, 1], [MAIN_ROAD, 1.7]]) {
    context.strokeStyle = kind === MAIN_ROAD ? colours.main : colours.street;
    context.lineWidth = width * scale;
    context.lineCap = kind === WALK ? "butt" : "round";
    context.setLineDash(kind === WALK ? [3, 3] : []);
    context.beginPath();
    for (const line of lines) {
      if (line.kind !== kind) continue;
      line.points.forEach(({ x, y }, at) => (at ? context.lineTo(x, y) : context.moveTo(x, y)));
    }
    context.stroke();
  }
}

/** Return the straight stretches of the named lines that lie in the tile, longest first. */
function stretches(lines) {
  const tile = L.bounds([0, 0], [TILE_PIXELS, TILE_PIXELS]);
  const found = [];
  for (const { name, points } of lines.filter((line) => line.name)) {
    const corners = L.LineUtil.simplify(points, 2);
    for (let at = 1; at < corners.length; at++) {
      const ends = L.LineUtil.clipSegment(corners[at - 1], corners[at], tile);
      if (!ends) continue;
      const [from, to] = ends[0].x <= ends[1].x ? ends : ends.reverse();
      const [across, down] = [to.x - from.x, to.y - from.y];
      const middle = { x: from.x + across / 2, y: from.y + down / 2 };
      found.push({ name, ...middle, length: Math.hypot(across, down), angle: Math.atan2(down, across) });
    }
  }
  return found.sort((one, other) => other.length - one.length);
}

/** Write each street's name once, where it is clear of other names and of the tile's edge. */
function drawNames(context, lines, colours) {
  Object.assign(context, { font: "11px system-ui, sans-serif", textAlign: "center", textBaseline: "middle" });
  Object.assign(context, { fillStyle: colours.name, strokeStyle: colours.ground, lineWidth: 3 });
  context.setLineDash([]);
  const written = new Map();
  for (const { name, x, y, length, angle } of stretches(lines)) {
    if (written.has(name)) continue;
    const half = context.measureText(name).width / 2;
    const reach = [Math.abs(Math.cos(angle)) * half + 7, Math.abs(Math.sin(angle)) * half + 7];
    const box = L.bounds([x - reach[0], y - reach[1]], [x + reach[0], y + reach[1]]);
    const isInside = Math.min(box.min.x, box.min.y) >= 0 && Math.max(box.max.x, box.max.y) <= TILE_PIXELS;
    if (length < half * 0.8 || !isInside || [...written.values()].some((other) => other.intersects(box))) continue;
    written.set(name, box);
    context.save();
    context.translate(x, y);
    context.rotate(angle);
    context.strokeText(name, 0, 0);
    context.fillText(name, 0, 0);
    context.restore();
  }
}

export const Streets = L.GridLayer.extend({
  initialize({ url, bounds, credit }) {
    this.url = url;
    // The lines of each tile that is showing, by "z/x/y".
    this.lines = new Map();
    L.setOptions(this, {
      tileSize: TILE_PIXELS,
      maxZoom: MAX_ZOOM,
      bounds: boundsOf(bounds).pad(0.05),
      attribution: escaped(credit),
      updateWhenZooming: false,
      noWrap: true,
      keepBuffer: 1,
      zIndex: 2,
    });
    this.on("tileunload", ({ tile, coords }) => {
      tile.isUnwanted = true;
      this.lines.delete(`${coords.z}/${coords.x}/${coords.y}`);
    });
  },

  createTile({ x, y, z }, done) {
    const canvas = element("canvas");
    inTurn(async () => {
      if (canvas.isUnwanted) return;
      try {
        const response = await fetch(`${this.url}&z=${z}&x=${x}&y=${y}`);
        const lines = decode(await response.json());
        if (canvas.isUnwanted) return;
        this.lines.set(`${z}/${x}/${y}`, lines);
        this.draw(canvas, lines, z);
        done(null, canvas);
      } catch (error) {
        done(error, canvas);
      }
    });
    return canvas;
  },

  draw(canvas, lines, zoom) {
    if (!lines.length) return;
    const scale = Math.min(Math.ceil(window.devicePixelRatio), 2);
    canvas.width = canvas.height = TILE_PIXELS * scale;
    const context = canvas.getContext("2d");
    context.scale(scale, scale);
    // A canvas cannot read light-dark(), so widget.css puts the theme's colours in properties that resolve it.
    const style = getComputedStyle(this._map.getContainer());
    const colours = {
      ground: style.backgroundColor,
      name: style.color,
      street: style.columnRuleColor,
      main: style.textDecorationColor,
    };
    drawLines(context, lines, zoom, colours);
    if (zoom >= LABELS_FROM_ZOOM) drawNames(context, lines, colours);
  },

  /** Return the name of the street under a position, or "". */
  nameAt(position) {
    const zoom = Math.round(this._map.getZoom());
    const pixel = this._map.project(position, zoom);
    const tile = pixel.divideBy(TILE_PIXELS).floor();
    const point = pixel.subtract(tile.multiplyBy(TILE_PIXELS));
    let [nearest, least] = ["", HOVER_PIXELS];
    for (const { name, points } of this.lines.get(`${zoom}/${tile.x}/${tile.y}`) ?? []) {
      for (let at = 1; name && at < points.length; at++) {
        const distance = L.LineUtil.pointToSegmentDistance(point, points[at - 1], points[at]);
        if (distance < least) [nearest, least] = [name, distance];
      }
    }
    return nearest;
  },
});
