from construction.plans.registers import AssessmentReports, PeerReviews, Plans

urlpatterns = [Plans().urls(), AssessmentReports().urls(), PeerReviews().urls()]
