// The background tiles, with their credit, and a word of explanation when none of them loads.
(() => {
  const maps = window.RoadnoiseMaps;

  maps.creditHtml = (text, href) => {
    const link = { href, target: "_blank", rel: "noopener" };
    return maps.element(href ? "a" : "span", { textContent: text, ...(href && link) }).outerHTML;
  };

  maps.addTiles = (view, basemap) => {
    view.hasTiles = Boolean(basemap);
    if (!basemap) return;
    const attribution = maps.creditHtml(basemap.attribution, basemap.attribution_url);
    // OpenStreetMap refuses a request with no Referer.
    const options = { attribution, maxZoom: 21, maxNativeZoom: basemap.max_zoom, referrerPolicy: "strict-origin" };
    const tiles = L.tileLayer(basemap.url, options);
    const notice = maps.element("p", { className: "map-tiles-failed", textContent: basemap.failure });
    const control = Object.assign(L.control({ position: "bottomleft" }), { onAdd: () => notice });
    tiles.on("tileload", () => {
      view.hasTiles = true;
      tiles.everLoaded = true;
      control.remove();
    });
    // One missing tile is ordinary, as over the sea.
    tiles.on("load", () => {
      if (tiles.everLoaded) return;
      view.hasTiles = false;
      control.addTo(view.map);
      view.map.fire("tilesfailed");
    });
    tiles.addTo(view.map);
    maps.addToLegend(view, tiles, { name: basemap.name, style: { colour: "#8a9a8f", weight: 1 }, type: "polygon", background: true });
  };
})();
