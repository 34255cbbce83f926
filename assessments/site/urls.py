from assessments.site.registers import REGISTERS, Highways, nested

urlpatterns = [nested(register.urls(), f"site/{register.model.route}") for register in (*REGISTERS, Highways())]
