// A node-opcua server to stand upstream. It prints its port, then each write that it takes, as JSON lines.
const { OPCUAServer, OPCUACertificateManager, DataType, StatusCodes, MessageSecurityMode } = require("node-opcua");
const { VariantArrayType, Range, ensureDatatypeExtracted } = require("node-opcua");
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
    serverCapabilities: {
      maxMonitoredItemsPerSubscription: 120,
      maxSubscriptionsPerSession: 2,
      operationLimits: { maxNodesPerRead: 40, maxNodesPerWrite: 30, maxMonitoredItemsPerCall: 50 },
    },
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
  for (let at = 0; at < 300; at++) add(`s=T${at}`, "Float", at);

  const addComplex = (name, dataType, valueRank, value) => {
    const organizedBy = space.rootFolder.objects;
    const node = namespace.addVariable({ organizedBy, nodeId: `s=${name}`, browseName: name, dataType, valueRank });
    node.setValueFromSource(value);
    node.on("value_changed", () => {
      const held = node.readValue().value.value;
      say({ node: name, value: ArrayBuffer.isView(held) ? Array.from(held) : held });
    });
  };
  const { Array: array, Matrix: matrix } = VariantArrayType;
  addComplex("Array", "Float", 1, { dataType: "Float", arrayType: array, value: [10, 20, 30] });
  addComplex("Beats", "UInt16", 1, { dataType: "UInt16", arrayType: array, value: [7, 0] });
  addComplex("Matrix", "Int16", 2, { dataType: "Int16", arrayType: matrix, dimensions: [2, 3], value: [1, 2, 3, 4, 5, 6] });
  addComplex("Range", "Range", -1, { dataType: "ExtensionObject", value: new Range({ low: 1, high: 2 }) });

  const structure = (name, fields) => {
    const partialDefinition = fields.map(([name, type, valueRank = -1]) => {
      return { name, dataType: (type.nodeId ? type : space.findDataType(type)).nodeId, valueRank };
    });
    const type = namespace.createDataType({ browseName: name, isAbstract: false, subtypeOf: "Structure", partialDefinition });
    const encoding = namespace.addObject({ browseName: { name: "Default Binary", namespaceIndex: 0 }, typeDefinition: "DataTypeEncodingType" });
    type.addReference({ referenceType: "HasEncoding", nodeId: encoding });
    return type;
  };
  const zone = structure("Zone", [["name", "String"], ["setpoint", "Float"], ["on", "Boolean"]]);
  const oven = structure("Oven", [["label", "LocalizedText"], ["zones", zone, 1], ["limits", "Range"], ["soak", "Duration"], ["steps", "Int16", 1]]);
  delete space.$$extraDataTypeManager; // it was made before our namespace
  await ensureDatatypeExtracted(space);
  const zones = [{ name: "front", setpoint: 40, on: true }, { name: "the back", setpoint: 60, on: false }];
  const value = space.constructExtensionObject(oven, { label: "Oven", zones, limits: { low: 5, high: 95 }, soak: 1.5, steps: [3, 4] });
  addComplex("Oven", oven.nodeId, -1, { dataType: "ExtensionObject", value });

  await server.start();
  say({ certificate: server.certificateFile });
})();
