// Leaflet is no module, so importing it sets `window.L`.
import "../../leaflet/leaflet.js";

export const L = window.L;

/** Return Leaflet's bounds for [west, south, east, north]. */
export const boundsOf = ([west, south, east, north]) => L.latLngBounds([south, west], [north, east]);
