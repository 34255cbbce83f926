from surfaces.surveys.pages import Surveys

urlpatterns = [Surveys().urls()]
