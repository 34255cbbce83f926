// Every map on a page includes this file. The first copy to run fetches the libraries, once, and starts the maps.
(() => {
  const maps = (window.RoadnoiseMaps ??= { plugins: [], files: new Map() });

  function load(url) {
    if (!maps.files.has(url)) {
      const script = Object.assign(document.createElement("script"), { src: url, async: false });
      maps.files.set(url, new Promise((resolve, reject) => Object.assign(script, { onload: resolve, onerror: reject })));
      document.head.append(script);
    }
    return maps.files.get(url);
  }

  maps.fetchJson = async (url) => {
    const response = await fetch(url, { headers: { Accept: "application/json" } });
    if (!response.ok) throw new Error(`${url} answered ${response.status}`);
    return response.json();
  };
  maps.inlineMap = (element) => JSON.parse(element.querySelector("script[type='application/json']").textContent);
  maps.layersOf = async ({ url, layers = [] }) => [...(url ? (await maps.fetchJson(url)).layers : []), ...layers];

  for (const element of document.querySelectorAll("[data-map]:not([data-map-state])")) {
    element.dataset.mapState = "loading";
    Promise.all([maps.layersOf(maps.inlineMap(element)), ...element.dataset.scripts.split(" ").map(load)])
      .then(([layers]) => maps.start(element, layers))
      .then(() => (element.dataset.mapState = "ready"))
      .catch((error) => {
        element.dataset.mapState = "failed";
        element.querySelector(".map-status").textContent = "The map could not be loaded. Reload the page to try again.";
        console.error(error);
      });
  }
})();
