from construction.noise import criteria_sets, registers

urlpatterns = [*criteria_sets.urlpatterns, registers.AgreedLimits().urls(), registers.Diversions().urls()]
