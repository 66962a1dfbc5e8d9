// A node-opcua server to stand upstream. It prints its port, then each write that it takes, as JSON lines.
const { OPCUAServer, OPCUACertificateManager, DataType, StatusCodes, MessageSecurityMode } = require("node-opcua");
const path = require("path");

const say = (message) => console.log(JSON.stringify(message));
const store = (name) =>
  new OPCUACertificateManager({ rootFolder: path.join(process.argv[2], name), automaticallyAcceptUnknownCertificate: true });

(async () => {
  const server = new OPCUAServer({
    port: Number(process.argv[3]),
    host: "127.0.0.1",
    hostname: "127.0.0.1",
    allowAnonymous: false,
    securityModes: [MessageSecurityMode.Sign, MessageSecurityMode.SignAndEncrypt],
    serverCertificateManager: store("server"),
    userCertificateManager: store("users"),
    userManager: { isValidUser: (user, password) => user === "dcs" && password === "secret" },
  });
  await server.initialize();
  const space = server.engine.addressSpace;
  space.registerNamespace("urn:test:padding");
  const namespace = space.registerNamespace("urn:test:plant");
  const add = (nodeId, dataType, value, status = StatusCodes.Good, accessLevel = "CurrentRead | CurrentWrite") => {
    const organizedBy = space.rootFolder.objects;
    const node = namespace.addVariable({ organizedBy, nodeId, browseName: nodeId, dataType, accessLevel });
    node.setValueFromSource({ dataType: DataType[dataType], value }, status, new Date(Date.UTC(2020, 0, 1)));
    node.on("value_changed", (data) => say({ node: nodeId, value: data.value.value }));
    return node;
  };
  const flow = add("s=Flow", "Float", 5.5);
  add("i=1001", "Int16", 3700).on("value_changed", (data) =>
    flow.setValueFromSource({ dataType: DataType.Float, value: data.value.value / 1000 }),
  );
  add("s=Pump", "Boolean", true);
  add("s=Switch", "Boolean", false);
  add("s=Beat", "UInt16", 0);
  add("s=Locked", "Double", 30, StatusCodes.Good, "CurrentRead");
  add("s=Broken", "Double", 1, StatusCodes.BadSensorFailure);
  add("s=Doubtful", "Double", 1, StatusCodes.UncertainSubNormal);
  add("s=Text", "String", "1");
  await server.start();
  say({ certificate: server.certificateFile });
})();
