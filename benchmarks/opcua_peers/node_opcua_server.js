// A stock node-opcua server: COUNT PERIOD FOLDER.
const { OPCUAServer, OPCUACertificateManager, DataType } = require("node-opcua");

const [count, period] = process.argv.slice(2, 4).map(Number);
const certificates = (name) =>
  new OPCUACertificateManager({ rootFolder: `${process.argv[4]}/${name}`, automaticallyAcceptUnknownCertificate: true });

(async () => {
  const server = new OPCUAServer({
    host: "127.0.0.1",
    hostname: "127.0.0.1",
    port: 0,
    serverCertificateManager: certificates("server"),
    userCertificateManager: certificates("users"),
    serverCapabilities: { maxMonitoredItems: 1e6, maxMonitoredItemsPerSubscription: 1e6 },
  });
  await server.initialize();
  const space = server.engine.addressSpace;
  const namespace = space.registerNamespace("urn:benchmark");
  const variables = [];
  let area;
  for (let number = 10001; number < 10001 + count; number++) {
    if (number % 100 === 1) area = namespace.addFolder(space.rootFolder.objects, { browseName: `Area ${number}` });
    const name = `FT-${number}.PV`;
    const variable = { componentOf: area, browseName: name, nodeId: `s=${name}`, dataType: "Double" };
    variables.push(namespace.addVariable({ ...variable, minimumSamplingInterval: 0 }));
  }
  const change = () =>
    variables.forEach((variable) => variable.setValueFromSource({ dataType: DataType.Double, value: 5 + Math.random() }));
  change();
  if (period) setInterval(change, period * 1000);
  await server.start();
  console.log(server.getEndpointUrl());
})();
