// A pin that is tied to a form's latitude and longitude.
import { L } from "./leaflet.js";

export function pin(position, options = {}) {
  const icon = L.divIcon({ className: "map-pin", iconSize: [22, 22], iconAnchor: [11, 26] });
  return L.marker(position, { icon, keyboard: false, zIndexOffset: 1000, ...options });
}

/** Return the position that two inputs hold, or null. */
export function positionIn(latitude, longitude) {
  const [north, east] = [latitude, longitude].map(({ value }) => (value.trim() ? Number(value) : NaN));
  return Math.abs(north) <= 90 && Math.abs(east) <= 180 ? L.latLng(north, east) : null;
}

/** Fill in the inputs from a click or a drag, and move the pin when they are typed in. Return the position now. */
export function pickInto(map, latitude, longitude) {
  const marker = pin([0, 0], { draggable: true });

  function follow() {
    const position = positionIn(latitude, longitude);
    if (position) marker.setLatLng(position).addTo(map);
    else marker.remove();
    return position;
  }

  function fill(position) {
    latitude.value = position.lat.toFixed(6);
    longitude.value = position.wrap().lng.toFixed(6);
    longitude.dispatchEvent(new Event("change", { bubbles: true }));
  }

  map.getContainer().classList.add("picking");
  map.on("click", ({ latlng }) => fill(latlng));
  marker.on("dragend", () => fill(marker.getLatLng()));
  for (const input of [latitude, longitude]) {
    input.addEventListener("change", () => {
      const position = follow();
      if (position) map.panInside(position, { padding: [30, 30] });
    });
  }
  return follow();
}
