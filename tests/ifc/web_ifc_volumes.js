// Prints, as JSON by GlobalId, the volume in m³ that web-ifc meshes for elements of an IFC file.
// Their STEP ids come on standard input, as a JSON list.
const fs = require("fs");
const { IfcAPI } = require("web-ifc");

function volume(api, model, placed) {
  const geometry = api.GetGeometry(model, placed.geometryExpressID);
  const v = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
  const indices = api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize());
  let sum = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => v.subarray(6 * indices[i + k], 6 * indices[i + k] + 3));
    sum += determinant(a, b, c) / 6;
  }
  const m = placed.flatTransformation;
  return Math.abs(sum * determinant(m.slice(0, 3), m.slice(4, 7), m.slice(8, 11)));
}

function determinant(a, b, c) {
  return a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
}

(async () => {
  const api = new IfcAPI();
  await api.Init();
  const model = api.OpenModel(fs.readFileSync(process.argv[2]));
  const volumes = {};
  api.StreamMeshes(model, JSON.parse(fs.readFileSync(0, "utf-8")), (mesh) => {
    let total = 0;
    for (let i = 0; i < mesh.geometries.size(); i++) total += volume(api, model, mesh.geometries.get(i));
    volumes[api.GetLine(model, mesh.expressID).GlobalId.value] = total;
  });
  console.log(JSON.stringify(volumes));
})();
