from surfaces.road_screenings.registers import RoadScreenings

urlpatterns = [RoadScreenings().urls()]
