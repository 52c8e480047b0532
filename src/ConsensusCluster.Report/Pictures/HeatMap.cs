namespace ConsensusCluster.Report;

/// <summary>A grid of shades with a name for each row and column, and a key below.</summary>
/// <param name="Rows">The names of the rows.</param>
/// <param name="Columns">The names of the columns.</param>
/// <param name="Cell">A cell's shade from 0 to 1, and its value in words.</param>
internal sealed record HeatMap(string[] Rows, string[] Columns, Func<int, int, (double Level, string Value)> Cell)
{
    private const int RowHeight = 20, NarrowestCell = 16, WidestCell = 44, Gap = 8;
    private const int KeySteps = 20, KeyStep = 6;

    /// <summary>What stands to the right of each row.</summary>
    public string[] Remarks { get; init; } = [];

    /// <summary>What the lightest and the darkest shade mean.</summary>
    public required (string Low, string High) Key { get; init; }

    public Picture Draw(string name)
    {
        var canvas = new Canvas();
        double left = Canvas.Room(Rows) + (2 * Gap), top = Canvas.Room(Columns) + (2 * Gap);
        double remarks = Canvas.Room(Remarks) + (2 * Gap);
        double cell =
            Math.Clamp(Math.Floor((Picture.Wide - left - remarks) / Columns.Length), NarrowestCell, WidestCell);
        double right = left + (cell * Columns.Length), bottom = top + (RowHeight * Rows.Length);
        foreach ((int column, string heading) in Columns.Index())
        {
            canvas.Upright(left + ((column + 0.5) * cell), top - Gap, heading);
        }

        foreach ((int row, string heading) in Rows.Index())
        {
            double y = top + (row * RowHeight);
            canvas.Label(left - Gap, y + (RowHeight / 2), heading, Anchor.End);
            for (int column = 0; column < Columns.Length; column++)
            {
                (double level, string value) = Cell(row, column);
                canvas.Box(left + (column * cell), y, cell - 1, RowHeight - 1, Colours.Shade(level), value);
            }
        }

        foreach ((int row, string remark) in Remarks.Index())
        {
            canvas.Text(right + Gap, top + ((row + 0.5) * RowHeight), remark, fill: Colours.Faint);
        }

        double keyEnd = DrawKey(canvas, left, bottom + RowHeight);
        return canvas.ToPicture(name, Math.Max(right + remarks, keyEnd), bottom + (2 * RowHeight));
    }

    private double DrawKey(Canvas canvas, double left, double y)
    {
        double start = left + Canvas.Room([Key.Low]) + Gap, end = start + (KeySteps * KeyStep);
        canvas.Text(start - Gap, y, Key.Low, Anchor.End, Colours.Faint);
        for (int step = 0; step < KeySteps; step++)
        {
            canvas.Box(start + (step * KeyStep), y - 5, KeyStep, 10, Colours.Shade(step / (KeySteps - 1.0)));
        }

        canvas.Text(end + Gap, y, Key.High, fill: Colours.Faint);
        return end + Canvas.Room([Key.High]) + (2 * Gap);
    }
}
