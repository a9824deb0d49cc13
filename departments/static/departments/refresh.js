// Keeps each element that has a data-refresh URL filled with the HTML from that URL.
// data-refresh-seconds sets the pace. A field that has an id keeps what was typed in it, and its focus.
// While it cannot be refreshed the element has the class "stale", and a notice above it says why.
"use strict";

for (const region of document.querySelectorAll("[data-refresh]")) {
  const pause = 1000 * (Number(region.dataset.refreshSeconds) || 10);
  const notice = document.createElement("p");
  Object.assign(notice, { className: "notice error refresh-notice", hidden: true });
  notice.setAttribute("role", "alert");
  region.before(notice);

  const typedIn = new WeakSet();
  region.addEventListener("input", (event) => typedIn.add(event.target));
  let shown, timer, busy;
  let freshAt = Date.now();

  function show(html) {
    if (html === shown) return;
    const focused = document.activeElement;
    const kept = [...region.querySelectorAll("[id]")].filter((each) => typedIn.has(each));
    const opened = [...region.querySelectorAll("details[id]")].map((each) => [each.id, each.open]);
    const hadFocus = region.contains(focused);
    region.innerHTML = shown = html;
    const find = (id) => (id ? region.querySelector(`#${CSS.escape(id)}`) : null);
    for (const field of kept) find(field.id)?.replaceWith(field);
    for (const [id, open] of opened) find(id)?.toggleAttribute("open", open);
    if (hadFocus) find(focused.id)?.focus({ preventScroll: true });
  }

  function warn(cause, linkText) {
    const minutes = Math.floor((Date.now() - freshAt) / 60000);
    const age = minutes ? `${minutes} minute${minutes === 1 ? "" : "s"} ago` : "less than a minute ago";
    const text = `${cause} What you see may be out of date: it was last updated ${age}. `;
    // A screen reader reads out every change.
    if (notice.firstChild?.textContent === text) return;
    notice.replaceChildren(text);
    if (linkText) notice.append(Object.assign(document.createElement("a"), { href: location.href.split("#")[0], textContent: linkText }));
  }

  async function refresh() {
    if (busy) return;
    busy = true;
    clearTimeout(timer);
    let fresh = false;
    try {
      const options = { redirect: "manual", cache: "no-store", signal: AbortSignal.timeout(15000) };
      const response = await fetch(region.dataset.refresh, options);
      if (response.ok) {
        show(await response.text());
        [fresh, freshAt] = [true, Date.now()];
      } else if (response.type === "opaqueredirect") warn("Your sign-in has run out.", "Sign in again");
      else if ([403, 404].includes(response.status)) warn("You can no longer see this page.");
      else warn(`The server answered with an error (${response.status}). Still trying.`);
    } catch {
      warn("Cannot reach the server. Still trying.");
    }
    notice.hidden = fresh;
    region.classList.toggle("stale", !fresh);
    busy = false;
    timer = setTimeout(refresh, pause);
  }

  timer = setTimeout(refresh, pause);
  // A tab in the background, or a phone asleep, holds its timers back.
  document.addEventListener("visibilitychange", () => document.hidden || refresh());
}
