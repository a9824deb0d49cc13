// The layer of hazard sites, which loads those in view.
import { L } from "./leaflet.js";
import { featureLayer } from "./features.js";
import { onlyLatest } from "./server.js";

const within = (value, limit) => Math.min(Math.max(value, -limit), limit);

/** Add the layer, and return a function that loads it again. `onClick` gets a site that is clicked, and the event. */
export function showSites({ widget, server, complain }, note, onClick) {
  const [inView, byAddress] = [featureLayer(), featureLayer()];
  const both = L.featureGroup([inView, byAddress]);
  const latest = onlyLatest();

  async function loadView() {
    if (!widget.map.hasLayer(both)) return;
    const view = widget.map.getBounds();
    const [west, east] = [view.getWest(), view.getEast()].map((degrees) => within(degrees, 180));
    const [south, north] = [view.getSouth(), view.getNorth()].map((degrees) => within(degrees, 90));
    const { features } = await latest(server.get("sites", { west, south, east, north }));
    inView.clearLayers().addData(features);
  }

  async function loadByAddress() {
    const reply = await server.get("sites/by_address");
    byAddress.clearLayers().addData(reply.features);
    Object.assign(note, { textContent: reply.note, hidden: !reply.note });
  }

  both.on("click", (event) => {
    const { site } = event.sourceTarget.feature.properties;
    if (site) onClick(site, event);
  });
  widget.addSwitch("Hazard sites", both, { legend: [["#e8890c", "A site"]] });
  for (const [target, event] of [[widget.map, "moveend"], [both, "add"]]) target.on(event, () => loadView().catch(complain));
  const load = () => Promise.all([loadView(), loadByAddress()]).catch(complain);
  load();
  return load;
}
