// The list of gaps and overlaps, kept up to date as zones change.
import { L } from "../leaflet.js";
import { button, element } from "../dom.js";
import { onlyLatest } from "../server.js";

/** `give(zone name, geometry)` settles a fault. Without it the list is only to read. */
export function watchFaults({ widget, server, store, layers, list, give }) {
  const latest = onlyLatest();
  const line = (words) => element("li", { className: "quiet" }, words);

  function item({ layer, zones, feature }) {
    const look = () => {
      layers.show(layer);
      widget.map.fitBounds(L.geoJSON(feature).getBounds(), { padding: [60, 60], maxZoom: 18 });
    };
    const offer = (name) => button(`Give to ${name}`, () => give(name, feature.geometry), "button secondary");
    const offers = give ? zones.map(offer) : [];
    return element("li", {}, button(feature.properties.label, look), element("div", { className: "button-row" }, ...offers));
  }

  store.addEventListener("change", async () => {
    // The old ones may be gone, so they must not be given to anyone.
    list.replaceChildren(line("Checking…"));
    try {
      const { faults, more } = await latest(server.post("zones/faults", { changed: store.changed }));
      layers.showFaults(faults);
      list.replaceChildren(...faults.map(item));
      if (more || !faults.length) list.append(line(more ? `And ${more} more.` : "None."));
    } catch (error) {
      layers.showFaults([]);
      list.replaceChildren(line(`They could not be checked. ${error.message}`));
    }
  });
}
