from django.urls import path

from construction.complaints import national
from construction.complaints.registers import Complaints

urlpatterns = [
    Complaints().urls(),
    path("complaints/", national.register_page, name="all-complaints"),
    path("complaints/trends/", national.trends_page, name="complaint-trends"),
]
