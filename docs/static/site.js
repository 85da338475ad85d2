// Say so above a table that is wider than the screen, since a phone shows no scroll bar.
addEventListener("DOMContentLoaded", () => {
  for (const table of document.querySelectorAll("article table")) {
    const scroller = table.closest(".table-wrapper, .output.text_html");
    if (!scroller) continue;
    const cue = Object.assign(document.createElement("p"), {
      className: "scroll-cue",
      textContent: "Scroll sideways for more columns →",
      hidden: true,
    });
    scroller.before(cue);
    const watcher = new ResizeObserver(() => (cue.hidden = scroller.scrollWidth <= scroller.clientWidth + 4));
    watcher.observe(scroller);
    watcher.observe(table);
  }
});
