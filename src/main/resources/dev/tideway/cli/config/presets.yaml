# The built-in presets. Add your own, or change one, under `presets` in your settings: the keys are
# the same, and docs/fetching.md explains them. `covers` is SOUTH, WEST, NORTH, EAST, roughly.
#
# The addresses are from the centres' documentation and their users' code. None has been tried
# against the live service.
version: 1

presets:
  espc:
    title: US Navy ESPC-D-V02, the successor of global HYCOM; 1/12°, 40 levels, 3-hourly
    url: https://tds.hycom.org/thredds/dodsC/FMRC_ESPC-D-V02_uv3z/FMRC_ESPC-D-V02_uv3z_best.ncd
    medium: water
    covers: [-80, -180, 90, 180]
    credit: US Navy, served by the HYCOM consortium

  hycom:
    preset: espc
    title: Another name for espc

  copernicus:
    title: Copernicus global; 1/12°, 50 levels, 6-hourly
    url: https://stac.marine.copernicus.eu/metadata/GLOBAL_ANALYSISFORECAST_PHY_001_024/product.stac.json
    dataset: cmems_mod_glo_phy-cur_anfc_0.083deg_PT6H-i
    covers: [-80, -180, 90, 180]
    medium: water
    needsUser: true
    credit: E.U. Copernicus Marine Service Information

  copernicus-med:
    preset: copernicus
    title: Copernicus Mediterranean; 4 km, hourly
    url: https://stac.marine.copernicus.eu/metadata/MEDSEA_ANALYSISFORECAST_PHY_006_013/product.stac.json
    dataset: cmems_mod_med_phy-cur_anfc_4.2km-3D_PT1H-m
    covers: [30, -17.5, 46, 36.5]

  copernicus-ibi:
    preset: copernicus
    title: Copernicus Iberia, Biscay and Ireland; 3 km, hourly
    url: https://stac.marine.copernicus.eu/metadata/IBI_ANALYSISFORECAST_PHY_005_001/product.stac.json
    dataset: cmems_mod_ibi_phy_anfc_0.027deg-3D_PT1H-m
    covers: [26, -19, 56, 5]

  copernicus-baltic:
    preset: copernicus
    title: Copernicus Baltic; 2 km, hourly
    url: https://stac.marine.copernicus.eu/metadata/BALTICSEA_ANALYSISFORECAST_PHY_003_006/product.stac.json
    dataset: cmems_mod_bal_phy_anfc_PT1H-i
    covers: [53, 9, 66, 30.5]

  norkyst:
    title: NorKyst v3, the coast of Norway; 800 m, hourly
    url: https://thredds.met.no/thredds/dodsC/fou-hi/norkystv3_800m_m00_be
    medium: water
    covers: [54, -5, 76, 38]
    credit: MET Norway and the Institute of Marine Research

  doppio:
    title: Doppio, Cape Hatteras to Nova Scotia; 7 km, hourly
    url: https://tds.marine.rutgers.edu/thredds/dodsC/roms/doppio/2017_da/his/History_Best
    medium: water
    covers: [32, -81, 47, -59]
    credit: Rutgers University

  wcofs:
    title: NOAA US West Coast; 4 km, 3-hourly
    url: https://opendap.co-ops.nos.noaa.gov/thredds/dodsC/NOAA/WCOFS/MODELS/{yyyy/MM/dd}/wcofs.t{HH}z.{yyyyMMdd}.regulargrid.f{step:3}.nc
    runs: 3
    steps: 3-72/3
    medium: water
    covers: [18, -143, 56, -111]
    credit: NOAA National Ocean Service

  sscofs:
    title: NOAA Salish Sea and Columbia River; hourly
    url: https://opendap.co-ops.nos.noaa.gov/thredds/dodsC/NOAA/SSCOFS/MODELS/{yyyy/MM/dd}/sscofs.t{HH}z.{yyyyMMdd}.regulargrid.f{step:3}.nc
    runs: 3-21/6
    steps: 1-72
    medium: water
    covers: [44, -130, 52.5, -121.5]
    credit: NOAA National Ocean Service

  sfbofs:
    title: NOAA San Francisco Bay; hourly
    url: https://opendap.co-ops.nos.noaa.gov/thredds/dodsC/NOAA/SFBOFS/MODELS/{yyyy/MM/dd}/sfbofs.t{HH}z.{yyyyMMdd}.regulargrid.f{step:3}.nc
    runs: 3-21/6
    steps: 1-48
    medium: water
    covers: [37.3, -123.2, 38.3, -121.6]
    credit: NOAA National Ocean Service

  gomofs:
    title: NOAA Gulf of Maine; 3-hourly
    url: https://opendap.co-ops.nos.noaa.gov/thredds/dodsC/NOAA/GOMOFS/MODELS/{yyyy/MM/dd}/gomofs.t{HH}z.{yyyyMMdd}.regulargrid.f{step:3}.nc
    runs: 0-18/6
    steps: 3-72/3
    medium: water
    covers: [38.5, -73.5, 46.5, -61]
    credit: NOAA National Ocean Service

  dbofs:
    title: NOAA Delaware Bay; hourly
    url: https://opendap.co-ops.nos.noaa.gov/thredds/dodsC/NOAA/DBOFS/MODELS/{yyyy/MM/dd}/dbofs.t{HH}z.{yyyyMMdd}.regulargrid.f{step:3}.nc
    runs: 0-18/6
    steps: 1-48
    medium: water
    covers: [37.7, -76, 40.3, -73.2]
    credit: NOAA National Ocean Service

  cbofs:
    title: NOAA Chesapeake Bay; hourly
    url: https://opendap.co-ops.nos.noaa.gov/thredds/dodsC/NOAA/CBOFS/MODELS/{yyyy/MM/dd}/cbofs.t{HH}z.{yyyyMMdd}.regulargrid.f{step:3}.nc
    runs: 0-18/6
    steps: 1-48
    medium: water
    covers: [36, -77.5, 39.7, -74.7]
    credit: NOAA National Ocean Service

  gfs:
    title: NOAA GFS wind at 10 m; 0.25°, 10 days
    url: https://noaa-gfs-bdp-pds.s3.amazonaws.com/gfs.{yyyyMMdd}/{HH}/atmos/gfs.t{HH}z.pgrb2.0p25.f{step:3}
    protocol: grib
    runs: 0-18/6
    steps: 0-120/3, 126-240/6
    medium: air
    credit: NOAA National Centers for Environmental Prediction

  gfs-erddap:
    title: NOAA GFS wind at 10 m, cut by the server, for a slow link; 0.5°
    url: https://pae-paha.pacioos.hawaii.edu/erddap/griddap/ncep_global
    medium: air
    credit: NOAA National Centers for Environmental Prediction, served by PacIOOS

  ecmwf:
    title: ECMWF IFS wind at 10 m; 0.25°, 10 days
    url: https://data.ecmwf.int/forecasts/{yyyyMMdd}/{HH}z/ifs/0p25/oper/{yyyyMMddHH}0000-{step}h-oper-fc.grib2
    protocol: grib
    runs: 0, 12
    steps: 0-144/3, 150-240/6
    medium: air
    credit: ECMWF open data, under CC BY 4.0
