// Koop, an independent implementation of the FeatureServer protocol, serving each GeoJSON file in a folder on loopback.
const fs = require("node:fs");
const path = require("node:path");
const Koop = require("@koopjs/koop-core");

const [folder, port] = process.argv.slice(2);

class Model {
  async getData({ params }) {
    const layer = JSON.parse(fs.readFileSync(path.join(folder, `${path.basename(params.id)}.geojson`)));
    return { ...layer, metadata: { idField: "OBJECTID", maxRecordCount: 10 } };
  }
}

const koop = new Koop({ logLevel: "error" });
koop.register({ type: "provider", name: "arcgis", version: "1.0.0", Model });
koop.server.listen(Number(port), "127.0.0.1");
