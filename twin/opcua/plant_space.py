"""The whole address space of a plant."""

from twin.config.plant import Plant
from twin.opcua.nodes import AddressSpace
from twin.opcua.plant_nodes import PlantNodes
from twin.opcua.standard import standard_space


def build_space(plant: Plant, application_uri: str = "urn:looptwin:server") -> AddressSpace:
    space = standard_space()
    space.namespaces += [application_uri, "urn:looptwin:plant"]
    PlantNodes(space, plant)
    return space
