// Pulling a position onto a nearby zone's corner, or else its edge.
import { L } from "../leaflet.js";
import { ringsOf } from "./store.js";

const SNAP_PIXELS = 10;

/** Return a function that snaps a position to these zones. `isBarred` may rule out a place. */
export function snapper(map, zones, isBarred = () => false) {
  const rings = zones.flatMap(ringsOf);
  return (position) => {
    // Distances are worked out in degrees, scaled to pixels here, so that a snapped point is exactly on its edge.
    const beside = map.unproject(map.project(position).add([1, 1]));
    const [across, down] = [beside.lng - position.lng, position.lat - beside.lat];
    const best = { corner: { pixels: SNAP_PIXELS }, edge: { pixels: SNAP_PIXELS } };

    function offer(kind, pixels, east, north) {
      if (pixels >= best[kind].pixels || isBarred(L.latLng(north, east))) return;
      best[kind] = { pixels, position: L.latLng(north, east) };
    }

    for (const ring of rings) {
      for (let at = 1; at < ring.length; at++) {
        const [from, to] = [ring[at - 1], ring[at]];
        const [x, y] = [(from[0] - position.lng) / across, (from[1] - position.lat) / down];
        const [dx, dy] = [(to[0] - from[0]) / across, (to[1] - from[1]) / down];
        if (Math.abs(x) > Math.abs(dx) + SNAP_PIXELS || Math.abs(y) > Math.abs(dy) + SNAP_PIXELS) continue;
        offer("corner", Math.hypot(x, y), from[0], from[1]);
        const share = -(x * dx + y * dy) / (dx * dx + dy * dy);
        if (!(share > 0 && share < 1)) continue;
        const pixels = Math.hypot(x + share * dx, y + share * dy);
        offer("edge", pixels, from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1]));
      }
    }
    return best.corner.position ?? best.edge.position ?? position;
  };
}
