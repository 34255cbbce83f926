from surfaces.road_screenings.pages import RoadScreenings

urlpatterns = [RoadScreenings().urls()]
