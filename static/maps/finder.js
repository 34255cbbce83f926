// NZTM conversion, and a way to the right place when a project has nothing on its map yet.
(() => {
  const maps = window.RoadnoiseMaps;
  const nztm = proj4("+proj=tmerc +lat_0=0 +lon_0=173 +k=0.9996 +x_0=1600000 +y_0=10000000 +ellps=GRS80 +units=m");
  const plain = (name) => name.normalize("NFD").replace(/\p{M}/gu, "").trim().toLowerCase();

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
    const finder = view.element.querySelector(".map-finder");
    const isBlank = !view.everything.isValid() && !view.hasTiles;
    if (!finder && !isBlank) return;
    const places = await maps.fetchJson(view.element.dataset.places);
    if (isBlank) showCountry(view, places);
    if (!finder) return;
    const input = finder.querySelector("input");
    finder.querySelector("datalist").append(...places.towns.map(([value]) => maps.element("option", { value })));

    const go = () => {
      const town = places.towns.find(([name]) => plain(name) === plain(input.value));
      const at = town ? L.latLng(town.slice(1)) : maps.readPlace(input.value);
      if (at) view.map.setView(at, town ? 15 : 17, { animate: false });
      view.say(at ? `The map is centred on ${input.value}.` : "That place is not in the list. Paste its latitude and longitude from any web map, such as -40.758, 175.15.");
    };
    finder.querySelector("button").addEventListener("click", go);
    input.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      go();
    });
  });
})();
