// Keeps each column's total up to date as crews are typed.
"use strict";

document.querySelector(".staffing-grid")?.addEventListener("input", (event) => {
  const grid = event.currentTarget;
  for (const output of grid.querySelectorAll("output[data-tier]")) {
    const tier = output.dataset.tier;
    const cells = [...grid.querySelectorAll(`input[data-tier="${tier}"]`)];
    const total = cells.reduce((sum, cell) => sum + Number(cell.value), 0);
    const gap = total - Number(tier === "new" ? grid.querySelector("[name=new]").value : tier);
    const unused = tier === "new" && !total;
    output.className = unused ? "" : `badge ${gap ? "warning" : "ok"}`;
    output.textContent = unused ? "" : gap ? `${total}: ${Math.abs(gap)} ${gap > 0 ? "over" : "short"}` : total;
  }
});
