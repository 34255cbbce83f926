from django.db import models


class Correction(models.Model):
    """Where an administrator has put right what `catalogue.py` says of a service."""

    service = models.SlugField(primary_key=True)
    address = models.CharField(max_length=500, blank=True)
    fields = models.JSONField(default=dict, blank=True)

    def __str__(self) -> str:
        return self.service
