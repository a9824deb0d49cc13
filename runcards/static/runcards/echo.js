// Shows what a field's text means as it is typed. Without it, the page shows the same after a save.
"use strict";
{
  const PAUSE_MS = 200;
  const timers = new WeakMap();

  async function read(input) {
    const url = new URL(input.dataset.preview, location.href);
    url.searchParams.set("text", input.value);
    try {
      return await (await fetch(url)).json();
    } catch {
      return { understood: false, words: "This could not be checked just now. It is checked again when you save." };
    }
  }

  async function show(input) {
    const text = input.value;
    const { understood, words } = await read(input);
    if (input.value !== text) return;
    const output = input.nextElementSibling;
    output.textContent = words;
    output.classList.toggle("unreadable", !understood);
    output.classList.toggle("doubtful", words.includes("\nWarning: "));
    const limits = output.nextElementSibling;
    limits.hidden = !words.includes(limits.textContent);
  }

  // On the document, so that rows added to an inline are covered too.
  document.addEventListener("input", ({ target }) => {
    if (!target.dataset.preview) return;
    clearTimeout(timers.get(target));
    timers.set(target, setTimeout(show, PAUSE_MS, target));
  });
}
