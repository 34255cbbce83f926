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

  for (const element of document.querySelectorAll("[data-map]:not([data-map-state])")) {
    element.dataset.mapState = "loading";
    Promise.all(element.dataset.scripts.split(" ").map(load))
      .then(() => maps.start(element))
      .then(() => (element.dataset.mapState = "ready"))
      .catch((error) => {
        element.dataset.mapState = "failed";
        element.querySelector(".map-status").textContent = "The map could not be loaded. Reload the page to try again.";
        console.error(error);
      });
  }
})();
