# An invented catalogue.
title: Example Citizen Science Catalogue
description: Invented datasets from volunteer surveys, which show what ppsr-rdf publishes.
publisher: Example Data Portal
homepage: https://data.example.org/
license: CC0
contactName: Data desk
contactEmail: data@example.org
