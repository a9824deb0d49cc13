// Loads a large comparison of two revisions' maps into the page, so that the rest of the page does not wait for it.
(async () => {
  const link = document.querySelector("a[data-moves]");
  const notice = link.parentElement;
  notice.replaceChildren("Working out what moved…");
  try {
    const response = await fetch(link.href);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    // Unlike innerHTML, this runs the map's script.
    const found = document.createRange().createContextualFragment(page.getElementById("moves-found").outerHTML);
    document.getElementById("moves-found").replaceWith(found);
  } catch {
    notice.classList.add("warning");
    notice.replaceChildren("This could not be loaded. ", link, " before you decide.");
  }
})();
