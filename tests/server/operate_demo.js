// An operator's round of the demo, through node-opcua. Prints what it saw as JSON.
const { OPCUAClient, AttributeIds, DataType, TimestampsToReturn } = require("node-opcua-client");

const id = (name) => `ns=2;s=${name}`;

async function round(session) {
  const seen = { areas: {}, settled: {}, refused: {} };
  const browse = async (node) =>
    (await session.browse({ nodeId: node, referenceTypeId: "HierarchicalReferences", includeSubtypes: true,
      browseDirection: 0, resultMask: 63 })).references;
  const read = async (name) => (await session.read({ nodeId: id(name), attributeId: AttributeIds.Value })).value.value;
  const write = async (name, value) =>
    (await session.write({ nodeId: id(name), attributeId: AttributeIds.Value,
      value: { value: { dataType: DataType.Double, value } } })).name;
  const step = (seconds) =>
    session.call({ objectId: id("Simulation"), methodId: id("Simulation.Step"),
      inputArguments: [{ dataType: DataType.Double, value: seconds }] });

  const plant = (await browse("ObjectsFolder")).find((reference) => reference.browseName.name === "Plant");
  for (const area of await browse(plant.nodeId)) {
    seen.areas[area.browseName.name] = (await browse(area.nodeId)).map((tag) => tag.browseName.name);
  }

  const subscription = await session.createSubscription2({ requestedPublishingInterval: 50, publishingEnabled: true,
    requestedMaxKeepAliveCount: 20, requestedLifetimeCount: 10000 });
  for (const [tag, setpoint] of [["FIC-101", 12], ["TIC-201", 45]]) {
    const item = await subscription.monitor({ nodeId: id(`${tag}.PV`), attributeId: AttributeIds.Value },
      { samplingInterval: 0, queueSize: 10 }, TimestampsToReturn.Both);
    const notified = [];
    item.on("changed", (sample) => notified.push(sample.value.value));
    const heard = async () => {
      const now = await read(`${tag}.PV`);
      while (!notified.includes(now)) await new Promise((resolve) => item.once("changed", resolve));
      return now;
    };
    const before = await read(`${tag}.SP`);
    const status = await write(`${tag}.SP`, setpoint);
    await step(240);
    const after = [];
    for (let count = 0; count < 10; count++) {
      await step(7);
      after.push(await heard());
    }
    seen.settled[tag] = { before, status, after };
  }

  seen.refused = {
    mode: await write("FIC-101.OP", 50), range: await write("FIC-101.SP", 21),
    nan: await write("FIC-101.SP", NaN), readOnly: await write("FIC-101.PV", 1), kept: await read("FIC-101.SP"),
  };

  const diagnostics = async () => Object.fromEntries(await Promise.all(
    ["FIC-101.PV", "FIC-101.Friction", "FIC-101.MaxFlow", "Twin.line.effective_friction", "TIC-201.PV",
      "TIC-201.HeatLoss", "Twin.exchanger.heat_loss"].map(async (name) => [name, await read(name)])));
  await write("FIC-101.SP", 5);
  await step(300);
  seen.healthy = await diagnostics();
  await write("Twin.line.friction", 10 * await read("Twin.line.friction"));
  await write("Twin.exchanger.loss_coefficient", 5 * await read("Twin.exchanger.loss_coefficient"));
  await step(400);
  seen.worn = await diagnostics();
  return seen;
}

OPCUAClient.create({ endpointMustExist: false })
  .withSessionAsync(process.argv[2], round)
  .then((seen) => { console.log(JSON.stringify(seen)); process.exit(0); })
  .catch((error) => { console.error(error); process.exit(1); });
