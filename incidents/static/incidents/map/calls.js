// The Try a call panel, and the routes of the units that it sends.
import { L } from "../../runcards/map/leaflet.js";
import { element, partsOf, swatch } from "../../runcards/map/dom.js";
import { featureLayer } from "../../runcards/map/features.js";
import { pin } from "../../runcards/map/picker.js";
import { onlyLatest } from "../../runcards/map/server.js";

export class CallTool {
  constructor(page, panel) {
    Object.assign(this, { page, parts: partsOf(panel), form: panel.querySelector("form"), latest: onlyLatest() });
    this.routes = featureLayer();
    this.layer = L.featureGroup([this.routes]);
    this.pin = pin([0, 0], { interactive: false });
    this.moreUrl = this.parts.more?.href;
    this.form.addEventListener("submit", (event) => event.preventDefault());
    this.form.addEventListener("change", () => this.isAsked && this.ask());
  }

  switched(isActive) {
    if (!isActive) return this.layer.remove();
    this.layer.addTo(this.page.widget.map);
    // Another tool may have closed a street or moved a station.
    if (this.isAsked) this.ask();
  }

  click({ lat, lng }) {
    this.place({ address: "", latitude: lat.toFixed(6), longitude: lng.toFixed(6) });
    this.ask();
  }

  tryAddress(address) {
    this.place({ address, latitude: "", longitude: "" });
    this.ask({ fit: true });
  }

  place(values) {
    for (const [name, value] of Object.entries(values)) this.form.elements[name].value = value;
    this.page.search.elements.address.value = values.address;
  }

  async ask({ fit = false } = {}) {
    const { page, parts } = this;
    const query = new URLSearchParams([...new FormData(this.form)].filter(([, value]) => value));
    this.isAsked = true;
    if (parts.more) parts.more.href = `${this.moreUrl}&${query}`;
    parts.answer.ariaBusy = "true";
    try {
      this.show(await this.latest(page.server.get("call", query)));
      if (fit) page.widget.show(this.layer.getBounds());
      page.notify("");
    } catch (error) {
      this.show({ html: "", routes: [] });
      page.complain(error);
    }
    parts.answer.ariaBusy = "false";
  }

  show({ html, routes, location }) {
    // The server's own template, which has escaped every text in it.
    this.parts.answer.innerHTML = html;
    // The first unit's route is drawn last, on top.
    this.routes.clearLayers().addData(routes.toReversed());
    const key = ({ properties }) => element("span", {}, swatch(properties.colour), properties.units.join(", "));
    this.parts.routes.replaceChildren(...routes.map(key));
    this.layer.removeLayer(this.pin);
    if (location) this.layer.addLayer(this.pin.setLatLng([location.latitude, location.longitude]));
  }
}
