// The side panel of a map that fills the window: opening it, closing it, and keeping one's place.
(() => {
  const maps = (window.RoadnoiseMaps ??= { plugins: [], files: new Map() });
  const panel = document.getElementById("map-panel");
  const wide = matchMedia("(min-width: 64rem) and (min-height: 32rem)");
  const CLOSE_ENOUGH_TO_KEEP = 13;
  const mapElement = () => document.querySelector(".workspace-map [data-map]");
  let opener;

  maps.closePanel = () => {
    const hadFocus = panel.contains(document.activeElement);
    htmx.trigger(panel, "htmx:abort");
    panel.replaceChildren();
    document.dispatchEvent(new Event("map:panel-closed"));
    if (hadFocus) (opener?.isConnected ? opener : panel.parentElement).focus();
  };

  document.addEventListener("click", ({ target }) => {
    if (target.matches("[data-close-panel]")) maps.closePanel();
    for (const menu of document.querySelectorAll(".workspace-menu[open]")) menu.open = target.parentElement === menu;
  });
  document.addEventListener("keydown", ({ key, target }) => {
    if (key === "Escape" && panel.firstElementChild && !target.matches("input, select, textarea")) maps.closePanel();
  });

  document.addEventListener("htmx:afterSwap", ({ target }) => {
    if (target !== panel) return;
    if (!panel.firstElementChild) return document.activeElement === document.body && panel.parentElement.focus({ preventScroll: true });
    if (![document.body, panel].includes(document.activeElement)) opener = document.activeElement;
    (panel.querySelector(".error-summary") ?? panel).focus({ preventScroll: true });
    panel.scrollTop = panel.parentElement.scrollTop = 0;
    return wide.matches || mapElement()?.querySelector(".map-canvas").scrollIntoView();
  });

  // htmx shows nothing when a request fails, which would look like a dead button.
  for (const failure of ["htmx:responseError", "htmx:sendError"]) {
    document.addEventListener(failure, () => mapElement()?.view?.say("That did not work. Check your connection, or reload the page."));
  }

  function keepViewOnReload({ map }) {
    const kept = JSON.parse(sessionStorage.getItem("map-view"));
    const reloaded = performance.getEntriesByType("navigation")[0]?.type === "reload";
    if (reloaded && kept?.page === location.href && kept.zoom >= CLOSE_ENOUGH_TO_KEEP) map.setView(kept.centre, kept.zoom, { animate: false });
    addEventListener("pagehide", () => {
      sessionStorage.setItem("map-view", JSON.stringify({ page: location.href, centre: map.getCenter(), zoom: map.getZoom() }));
    });
  }

  maps.plugins.push((view) => {
    if (view.element !== mapElement()) return;
    view.fillsWindow = wide.matches;
    if (view.fillsWindow) view.map.scrollWheelZoom.enable();
    keepViewOnReload(view);
  });
})();
