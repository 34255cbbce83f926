from assessments.screenings.tier1_registers import Tier1Screenings
from assessments.screenings.tier2_registers import Tier2Screenings

urlpatterns = [Tier1Screenings().urls(), Tier2Screenings().urls()]
