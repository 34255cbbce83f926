from assessments.screenings.tier1_pages import Tier1Screenings
from assessments.screenings.tier2_pages import Tier2Screenings

urlpatterns = [Tier1Screenings().urls(), Tier2Screenings().urls()]
