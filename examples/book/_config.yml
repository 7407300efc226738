title: A Small Book of Tides
