// The button on a station's or a hazard site's form that finds its address on the map.
import { partsOf } from "./dom.js";
import { Server } from "./server.js";

const root = document.querySelector(".position-map");
const { find, outcome } = partsOf(root);
const field = (name) => document.getElementById(`id_${name}`);

// Under the fields that it fills in.
document.querySelector(".field-longitude")?.closest(".form-row").after(root);

find?.addEventListener("click", async () => {
  try {
    const found = await new Server(root.dataset.routes).get("find", { address: field("address").value });
    for (const name of ["latitude", "longitude"]) field(name).value = found[name].toFixed(6);
    field("longitude").dispatchEvent(new Event("change"));
    root.querySelector("runcards-map").map.setView([found.latitude, found.longitude], 16);
    outcome.textContent = ["Found.", ...found.warnings].join(" ");
  } catch (error) {
    outcome.textContent = error.message;
  }
});
