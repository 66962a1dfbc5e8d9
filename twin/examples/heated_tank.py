"""A model of your own: a stirred tank of water with an electric heater."""

from twin.models import Model, driven, output, parameter, state

WATER = 4.186  # kJ/(kg K)


class HeatedTank(Model):
    """M cp dT/dt = power − m cp (T − T_in) − loss × (T − T_room)"""

    temperature = state(20.0, "Temperature of the water", unit="degC", instrument={"lag": 3.0, "noise": 0.02})

    power = driven(0.0, "Power of the heater", unit="kW", low=0, high=30)
    flow = driven(0.1, "Flow of water through the tank", unit="kg/s", low=0)
    inlet_temperature = driven(15.0, "Temperature of the water coming in", unit="degC")

    mass = parameter(20.0, "Water in the tank", unit="kg", positive=True)
    loss = parameter(0.03, "Loss to the room for each degree above 20 °C", unit="kW/K", low=0)

    heat_loss = output("Heat lost to the room", unit="kW")

    def rates(self) -> tuple[float]:
        carried_off = self.flow * WATER * (self.temperature - self.inlet_temperature)
        return ((self.power - carried_off - lost(self)) / (self.mass * WATER),)

    def observe(self, dt: float) -> None:
        self.heat_loss = lost(self)

    def start(self) -> None:
        self.settle()


def lost(tank: HeatedTank) -> float:
    return tank.loss * (tank.temperature - 20.0)
