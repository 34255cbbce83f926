from surfaces.reseals.registers import ResealChecks

urlpatterns = [ResealChecks().urls()]
