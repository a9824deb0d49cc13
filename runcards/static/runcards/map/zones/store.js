// The revision's zones, with the changes that are not yet saved and the way back through them.

export class ZoneStore extends EventTarget {
  // Each is a Map of zones by name. The first is as saved, and the last is as shown.
  #states = [new Map()];

  get zones() {
    return this.#states.at(-1);
  }

  /** Return the zones that differ from those saved. */
  get changed() {
    return [...this.zones.values()].filter((zone) => zone !== this.#states[0].get(zone.name));
  }

  load(zones) {
    this.#states = [new Map(zones.map((zone) => [zone.name, zone]))];
    this.dispatchEvent(new Event("change"));
  }

  /** Replace or add these zones, as one step that can be undone. */
  apply(zones) {
    if (!zones.length) return;
    const next = new Map(this.zones);
    for (const zone of zones) next.set(zone.name, { ...next.get(zone.name), ...zone });
    this.#states.push(next);
    this.dispatchEvent(new Event("change"));
  }

  undo() {
    if (this.#states.length > 1) this.#states.pop();
    this.dispatchEvent(new Event("change"));
  }
}

/** Return every ring of a zone, each a list of [longitude, latitude]. */
export function ringsOf({ geometry }) {
  if (!geometry) return [];
  return geometry.type === "Polygon" ? geometry.coordinates : geometry.coordinates.flat();
}

/** Return whether a zone holds a position: a line from there to the east crosses its rings an odd number of times. */
export function holds(zone, { lat, lng }) {
  let crossings = 0;
  for (const ring of ringsOf(zone)) {
    for (let at = 1; at < ring.length; at++) {
      const [[x1, y1], [x2, y2]] = [ring[at - 1], ring[at]];
      if (y1 > lat !== y2 > lat && x1 + ((lat - y1) / (y2 - y1)) * (x2 - x1) > lng) crossings += 1;
    }
  }
  return crossings % 2 === 1;
}

export const layerKey = (layer) => layer.trim().toLowerCase();
