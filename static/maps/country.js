// NZTM conversion, and the outline of the country for a map that has nothing else on it.
(() => {
  const maps = window.RoadnoiseMaps;
  const nztm = proj4("+proj=tmerc +lat_0=0 +lon_0=173 +k=0.9996 +x_0=1600000 +y_0=10000000 +ellps=GRS80 +units=m");

  maps.toNztm = ({ lat, lng }) => nztm.forward([lng, lat]).map((metres) => Number(metres.toFixed(2)));

  // Two numbers, as NZTM or degrees in either order; null if they are not a place in New Zealand.
  maps.readPlace = (text) => {
    const numbers = text.replace("−", "-").split(/[,;\s]+/).filter(Boolean).map(Number);
    if (numbers.length !== 2) return null;
    const [low, high] = numbers.sort((a, b) => a - b);
    if (low > -48 && low < -33 && high > 165 && high <= 180) return L.latLng(low, high);
    if (low > 1e6 && low < 2.15e6 && high > 4.7e6 && high < 6.25e6) return L.latLng(nztm.inverse([low, high]).reverse());
    return null;
  };

  // Squared paper, so that moving and zooming can be seen where there is nothing else.
  const Paper = L.GridLayer.extend({ createTile: () => maps.element("div", { className: "map-paper" }) });

  function showCountry(view, { coast, towns }) {
    const land = coast.map((ring) => ({ type: "polygon", at: [ring] }));
    const dots = towns.map(([text, ...at]) => ({ type: "point", at, text })).reverse();
    const shapes = [
      ...land.map((feature) => maps.shape(feature, { colour: "#9db0a6", fill: "#dfe8d8", opacity: 0.5, weight: 1 })),
      ...dots.map((feature) => maps.shape(feature, { colour: "#52616b", marker: "circle", radius: 4 })),
    ];
    view.shapes.unshift(...shapes);
    const country = L.layerGroup(shapes);
    // The coast is too coarse to draw against, so it goes once the map is close enough for drawing.
    const toggle = () => (view.map.getZoom() < 14 ? country.addTo(view.map) : country.remove());
    view.map.on("zoomend", toggle).attributionControl.addAttribution("Natural Earth, GeoNames");
    toggle();
    new Paper({ tileSize: 64, minZoom: 14, maxZoom: 21 }).addTo(view.map);
    view.paint();
  }

  maps.plugins.push(async (view) => {
    const show = async () => view.everything.isValid() || showCountry(view, await maps.fetchJson(view.element.dataset.places));
    if (view.hasTiles) view.map.once("tilesfailed", show);
    else await show();
  });
})();
