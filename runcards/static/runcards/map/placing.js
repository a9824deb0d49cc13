// The Place panel: putting a station or a hazard site where the map was clicked.
import { onSubmit, partsOf } from "./dom.js";
import { pin, positionIn } from "./picker.js";

export class PlaceTool {
  constructor(page, panel) {
    Object.assign(this, { page, parts: partsOf(panel), form: panel.querySelector("form") });
    this.fields = this.form.elements;
    this.pin = pin([0, 0], { draggable: true }).on("dragend", () => this.click(this.pin.getLatLng()));
    this.form.addEventListener("change", () => this.refresh());
    onSubmit(this.form, (fields) => this.save(fields).catch(page.complain));
    this.offer(this.parts.stations, page.settings.stations);
  }

  /** Put these rows in a group of choices, after the one that adds a new row. */
  offer(group, rows) {
    const { value } = group?.firstElementChild ?? {};
    const options = rows.map((row) => Object.assign(new Option(`Move ${row.name}`, value), { row }));
    group?.replaceChildren(group.firstElementChild, ...options);
    return options;
  }

  /** Choose a hazard site to move. Return false if this user cannot. */
  chooseSite(site) {
    if (!this.parts.sites) return false;
    this.offer(this.parts.sites, [site])[0].selected = true;
    this.refresh();
    return true;
  }

  switched(isActive) {
    this.isActive = isActive;
    this.refresh();
  }

  click({ lat, lng }, address) {
    this.fields.latitude.value = lat.toFixed(6);
    this.fields.longitude.value = lng.toFixed(6);
    if (address) this.fields.address.value = address;
    this.refresh();
  }

  refresh() {
    const { what, live, numbered, named } = this.parts;
    const { value, row } = what.selectedOptions[0];
    live.hidden = value !== "station";
    named.hidden = named.disabled = Boolean(row);
    numbered.hidden = numbered.disabled = Boolean(row) || value !== "station";
    const position = this.isActive && positionIn(this.fields.latitude, this.fields.longitude);
    if (position) this.pin.setLatLng(position).addTo(this.page.widget.map);
    else this.pin.remove();
  }

  async save(fields) {
    const { value, row } = this.parts.what.selectedOptions[0];
    const reply = await this.page.server.post(value, { ...fields, row: row?.row, seen: row?.seen });
    if (value === "station") {
      this.page.stations.clearLayers().addData(reply.features);
      this.offer(this.parts.stations, reply.stations);
    } else {
      this.offer(this.parts.sites, []);
      this.page.reloadSites();
    }
    this.form.reset();
    this.parts.what.value = value;
    this.refresh();
    this.page.notify(reply.message, "ok");
  }
}
