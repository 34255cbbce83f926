from construction.instruments.registers import Calibrations, Kits

urlpatterns = [Kits().urls(), Calibrations().urls()]
