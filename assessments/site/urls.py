from assessments.site.registers import REGISTERS, nested

urlpatterns = [nested(register.urls(), f"site/{register.model.route}") for register in REGISTERS]
