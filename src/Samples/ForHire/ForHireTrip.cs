using Warehouse.Samples.Taxis;

namespace Warehouse.Samples.ForHire;

/// <summary>Who dispatches a generated trip, and how well it serves and pays.</summary>
/// <param name="License">Empty for a base that is not a high-volume company's.</param>
/// <param name="PayShare">The part of the fare that the driver gets.</param>
internal sealed record ForHireCompany(string License, string Base, double WaitMinutes, double PayShare);

/// <summary>One generated for-hire trip. Its times are on New York's clock.</summary>
internal sealed record ForHireTrip(
    ForHireCompany Company,
    DateTime RequestedAt,
    DateTime PickedUpAt,
    DateTime DroppedOffAt,
    TaxiZone From,
    TaxiZone To,
    double Miles,
    int Seconds
)
{
    public double Fare { get; init; }

    public double Tip { get; init; }

    public bool IsSharedRequested { get; init; }

    public bool IsSharedMatched { get; init; }

    public bool IsWheelchairRequested { get; init; }

    public bool IsWheelchairVehicle { get; init; }
}
