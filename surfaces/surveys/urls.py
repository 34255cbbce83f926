from surfaces.surveys.registers import Surveys

urlpatterns = [Surveys().urls()]
