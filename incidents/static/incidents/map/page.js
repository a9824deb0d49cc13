// The Map page: it sets up the layers, and gives each click and each address to the tool that is open.
import "../../runcards/map/widget.js";
import { L } from "../../runcards/map/leaflet.js";
import { element, onSubmit } from "../../runcards/map/dom.js";
import { featureLayer } from "../../runcards/map/features.js";
import { pin } from "../../runcards/map/picker.js";
import { PlaceTool } from "../../runcards/map/placing.js";
import { Server } from "../../runcards/map/server.js";
import { showSites } from "../../runcards/map/sites.js";
import { ZoneTool } from "../../runcards/map/zones/tool.js";
import { CallTool } from "./calls.js";
import { ClosureTool } from "./closures.js";
import { watchLive } from "./live.js";

const TOOLS = { call: CallTool, zones: ZoneTool, place: PlaceTool, closures: ClosureTool };
const ADDRESS_ZOOM = 16;
const NOTICE_SECONDS = 12;

const settings = JSON.parse(document.getElementById("map-page").textContent);
const widget = await document.querySelector("runcards-map").opened;
const { map } = widget;
const query = new URLSearchParams(location.search);
const notice = document.getElementById("map-notice");
const search = document.querySelector(".map-search");
let fading;

/** What every tool is given. */
const page = {
  settings,
  widget,
  search,
  server: new Server(settings.routes),
  stations: widget.layers[0]?.drawn ?? featureLayer().addTo(map),
  notify(words, tone = "") {
    Object.assign(notice, { textContent: words, className: `notice ${tone}`, hidden: !words });
    clearTimeout(fading);
    if (tone === "ok") fading = setTimeout(() => page.notify(""), NOTICE_SECONDS * 1000);
    if (words) notice.scrollIntoView({ block: "nearest" });
  },
  complain: (error) => page.notify(error.message, "error"),
};

const tools = {};
let current;
for (const button of document.querySelectorAll("[data-tool]")) {
  const name = button.dataset.tool;
  const panel = document.getElementById(`tool-${name}`);
  tools[name] = Object.assign(new TOOLS[name](page, panel), { button, panel });
  button.onclick = () => open(tools[name]);
}

function open(tool) {
  current = tool;
  page.notify("");
  document.getElementById("map-unsaved").hidden = !tools.zones.store.changed.length;
  for (const each of Object.values(tools)) {
    each.panel.hidden = each !== tool;
    each.button.ariaPressed = each === tool;
    each.switched(each === tool);
  }
}

const found = pin([0, 0], { interactive: false });
map.on("click", ({ latlng }) => {
  found.remove();
  current.click(latlng.wrap());
});

async function find(address) {
  found.remove();
  if (current === tools.call) return tools.call.tryAddress(address);
  const { latitude, longitude, warnings } = await page.server.get("find", { address });
  const position = L.latLng(latitude, longitude);
  map.setView(position, Math.max(map.getZoom(), ADDRESS_ZOOM), { animate: false });
  page.notify(warnings.join(" "), "warning");
  if (current !== tools.place) found.setLatLng(position).addTo(map);
  current.click(position, address);
}
onSubmit(search, ({ address }) => find(address).catch(page.complain));

page.reloadSites = showSites(page, document.getElementById("map-sites-note"), (site, event) => {
  if (current === tools.call) {
    L.DomEvent.stopPropagation(event);
    tools.call.tryAddress(site.address);
  } else if (current === tools.place && tools.place.chooseSite(site)) {
    L.DomEvent.stopPropagation(event);
    map.openPopup(element("a", { href: site.url }, `Open ${site.name}`), event.latlng);
  }
});
page.reloadLive = watchLive(page, (closures) => tools.closures.list(closures));

open(tools[query.has("zone") ? "zones" : query.get("tool")] ?? tools.call);
await tools.zones.load().catch(page.complain);
if (!widget.settings.streets) widget.show(tools.zones.layers.bounds.extend(page.stations.getBounds()));
if (query.has("zone")) tools.zones.goTo(query.get("zone"));
if (query.has("call_type")) tools.call.ask({ fit: true });
widget.dataset.ready = "";
