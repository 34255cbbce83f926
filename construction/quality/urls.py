from construction.quality.registers import ConditionSurveys, Inspections, TrainingRecords

urlpatterns = [ConditionSurveys().urls(), TrainingRecords().urls(), Inspections().urls()]
