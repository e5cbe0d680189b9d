using System.Globalization;

namespace Warehouse.EndToEnd.ForHire;

/// <summary>A for-hire trip of Uber's that breaks no rule, until a test changes it.</summary>
internal sealed record Ride(string Pickup = "2021-03-02 08:00:00", int Seconds = 600, string Miles = "2")
{
    private const string HighVolumeHeader =
        "hvfhs_license_num,dispatching_base_num,originating_base_num,request_datetime,on_scene_datetime,"
        + "pickup_datetime,dropoff_datetime,PULocationID,DOLocationID,trip_miles,trip_time,base_passenger_fare,tolls,"
        + "bcf,sales_tax,congestion_surcharge,airport_fee,tips,driver_pay,shared_request_flag,shared_match_flag,"
        + "access_a_ride_flag,wav_request_flag,wav_match_flag,cbd_congestion_fee\n";

    public string License { get; init; } = "HV0003";

    public string Base { get; init; } = "B02764";

    public int WaitSeconds { get; init; } = 240;

    public string Request { get; init; }

    public string Dropoff { get; init; }

    public string StatedSeconds { get; init; } = "";

    public string Zones { get; init; } = "7,9";

    public string Fare { get; init; } = "20";

    public string Pay { get; init; } = "15";

    public string Tip { get; init; } = "0";

    public string SharedRequest { get; init; } = "N";

    public string SharedMatch { get; init; } = "N";

    public string AccessARide { get; init; } = " ";

    public string Wheelchair { get; init; } = "N";

    public string SrFlag { get; init; } = "";

    private string Times => $"{Pickup},{Dropoff ?? After(Seconds)}";

    /// <summary>Today's layout of the fhvhv files.</summary>
    public static string HighVolume(params IEnumerable<Ride> rides) =>
        HighVolumeHeader + string.Concat(rides.Select(ride => ride.HighVolumeLine()));

    /// <summary>The layout of the fhv files since July 2017.</summary>
    public static string Plain(params IEnumerable<Ride> rides) =>
        "dispatching_base_num,pickup_datetime,dropOff_datetime,PUlocationID,DOlocationID,SR_Flag\n"
        + string.Concat(rides.Select(ride => $"{ride.Base},{ride.Times},{ride.Zones},{ride.SrFlag}\n"));

    private string HighVolumeLine() =>
        $"{License},{Base},{Base},{Request ?? After(-WaitSeconds)},,{Times},{Zones},{Miles},{StatedSeconds},{Fare},0,"
        + $"0.6,1.75,2.75,,{Tip},{Pay},{SharedRequest},{SharedMatch},{AccessARide},{Wheelchair},{Wheelchair},1.5\n";

    private string After(int seconds) =>
        DateTime
            .Parse(Pickup, CultureInfo.InvariantCulture)
            .AddSeconds(seconds)
            .ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
}
