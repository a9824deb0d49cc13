// Drawing GeoJSON features in the style that their properties give. See `feature` in widget.py.
import { L } from "./leaflet.js";
import { element, text } from "./dom.js";

const MAX_CAPTIONS = 80;
const BADGE_PIXELS = 18;
const PIXELS_PER_LETTER = 7;

export function pathStyle({ colour = "#1c7ed6", weight = 2, fill = 0.25, dashed = false }) {
  return { color: colour, weight, stroke: weight > 0, fillOpacity: fill, dashArray: dashed ? "6 7" : null };
}

function marker({ properties }, position) {
  const { badge, colour, radius = 5, look = "", row = 0 } = properties;
  if (!badge) return L.circleMarker(position, { radius });
  const html = element("span", {}, badge);
  html.style.background = colour;
  const icon = L.divIcon({ html, className: `map-badge ${look}`, iconSize: [0, 0], iconAnchor: [0, -row * BADGE_PIXELS] });
  const zIndexOffset = look === "count" ? -500 : 0;
  return L.marker(position, { icon, zIndexOffset, keyboard: false, bubblingMouseEvents: true });
}

/** Return a layer of these features. More can be added with its `addData`. */
export function featureLayer(features = [], options = {}) {
  return L.geoJSON(features, {
    style: ({ properties }) => pathStyle(properties),
    pointToLayer: marker,
    onEachFeature({ properties }, layer) {
      if (properties.label) layer.bindTooltip(() => text(properties.label), { sticky: true });
    },
    ...options,
  });
}

/** Write the caption of each area in view that has room for it, and keep them up to date. */
export function showCaptions(map) {
  const captions = L.layerGroup().addTo(map);
  let frame;

  function write() {
    const areas = [];
    const view = map.getBounds();
    map.eachLayer((layer) => {
      if (layer instanceof L.Polygon && layer.feature?.properties.caption) areas.push(layer);
    });
    captions.clearLayers();
    const taken = [];
    for (const area of areas) {
      const { caption } = area.feature.properties;
      const bounds = area.getBounds();
      if (taken.length >= MAX_CAPTIONS || !bounds.isValid() || !view.intersects(bounds)) continue;
      const half = (caption.length * PIXELS_PER_LETTER) / 2;
      if (map.project(bounds.getNorthEast()).x - map.project(bounds.getSouthWest()).x < half * 2 + 24) continue;
      const centre = area.getCenter();
      const box = L.bounds(map.project(centre).subtract([half, 9]), map.project(centre).add([half, 9]));
      if (taken.some((other) => other.intersects(box))) continue;
      taken.push(box);
      const icon = L.divIcon({ html: text(caption), className: "map-caption", iconSize: [0, 0] });
      captions.addLayer(L.marker(centre, { icon, interactive: false, keyboard: false, zIndexOffset: -1000 }));
    }
  }

  map.on("moveend layeradd layerremove", ({ layer }) => {
    if (layer && !(layer instanceof L.Polygon)) return;
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(write);
  });
}
