// The layers of units and closures, refreshed while the page is in view.
import { featureLayer } from "../../runcards/map/features.js";
import { onlyLatest } from "../../runcards/map/server.js";

const SECONDS = 10;
// With many stations, their units' badges would cover a map that is zoomed out farther than this.
const QUARTERS_FROM_ZOOM = 14;
const FEW_STATIONS = 8;
const UNIT_LEGEND = [
  ["#1f7a37", "Available"],
  ["#b8560a", "Committed"],
  ["#626b73", "Out of service"],
  ["#e03131", "Incident"],
];

/** Add the layers, and return a function that refreshes them now. `onClosures` is told when those change. */
export function watchLive({ widget, server, settings }, onClosures) {
  const layers = { closures: featureLayer(), units: featureLayer() };
  const latest = onlyLatest();
  const shown = {};
  widget.addSwitch("Closures", layers.closures, { legend: [["#e03131", "Closed"], ["#e8890c", "To come"]] });
  widget.addSwitch("Units", layers.units, { legend: UNIT_LEGEND });
  const problem = document.getElementById("map-live-problem");

  function isNew(name, data) {
    const before = shown[name];
    shown[name] = JSON.stringify(data);
    return shown[name] !== before;
  }

  async function refresh() {
    try {
      const { units, closures } = await latest(server.get("live"));
      if (isNew("units", units)) layers.units.clearLayers().addData(units);
      if (isNew("closures", closures)) {
        layers.closures.clearLayers().addData(closures.flatMap(({ features }) => features));
        onClosures(closures);
      }
      problem.hidden = true;
    } catch (error) {
      Object.assign(problem, { hidden: false, textContent: `Units and closures are out of date. ${error.message}` });
    }
  }

  function hideQuartersIfCrowded() {
    const isCrowded = settings.stations.length > FEW_STATIONS && widget.map.getZoom() < QUARTERS_FROM_ZOOM;
    widget.classList.toggle("crowded", isCrowded);
  }

  widget.map.on("zoomend", hideQuartersIfCrowded);
  hideQuartersIfCrowded();
  setInterval(() => document.hidden || refresh(), SECONDS * 1000);
  document.addEventListener("visibilitychange", () => document.hidden || refresh());
  refresh();
  return refresh;
}
