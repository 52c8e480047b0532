using System.Globalization;
using System.Runtime.ExceptionServices;
using PureHDF;
using PureHDF.Filters;

namespace ConsensusCluster.Formats;

/// <summary>
/// The table of cells (<c>obs</c>) of an AnnData file: a group of columns, or one compound dataset before anndata 0.7.
/// </summary>
internal sealed class AnnDataFile
{
    private readonly InputRequest request;
    private readonly IH5Object obs;
    private Dictionary<string, object>[]? legacyRows;

    private AnnDataFile(string name, IH5Group root, InputRequest request)
    {
        (Name, Root, this.request) = (name, root, request);
        obs = root.LinkExists("mod") ? throw new InputException(name, $"this is {ByteSource.MuData}")
            : Hdf5.Find(root, "obs")
                ?? throw new InputException(name, "this HDF5 file has no 'obs', so it is not AnnData");
        string[] all = obs is IH5Dataset table ? [.. table.Type.Compound.Members.Select(member => member.Name)]
            : [.. ((IH5Group)obs).Children().Select(child => child.Name)];
        IndexName = obs is IH5Dataset ? all[0] : Hdf5.Text(obs, "_index") ?? "_index";
        string[] order = obs.AttributeExists("column-order")
            && obs.Attribute("column-order") is { Type.Class: not H5DataTypeClass.FloatingPoint } attribute
            ? attribute.Read<string[]>() : all;
        Columns = [.. order.Where(column => column != IndexName && column != "__categories")];
    }

    public string Name { get; }

    public IH5Group Root { get; }

    public List<string> Columns { get; }

    /// <summary>The column that names the cells.</summary>
    public string IdColumn => request.IdColumn switch
    {
        null or "none" => IndexName,
        string given when given == IndexName || Columns.Contains(given) => given,
        string given =>
            throw new InputException(Name, $"--id-column {Wording.Quote(given)} is none of the columns of obs, "
            + $"which go by name: {Wording.List(Columns.Prepend(IndexName))}"),
    };

    private string IndexName { get; }

    /// <summary>
    /// Opens the file for one reading. The HDF5 library fails in many ways on a damaged file; all become input errors.
    /// </summary>
    public static T Use<T>(ByteSource bytes, InputRequest request, Func<AnnDataFile, T> read)
    {
        if (!bytes.IsHdf5)
        {
            throw new InputException(bytes.Name, "this is not an AnnData file: it does not start as HDF5 does");
        }

        try
        {
            H5Filter.Register(new LzfFilter());
            H5Filter.Register(new OptionalShuffleFilter());
            using var root = H5File.Open(new BufferedStream(bytes.Seekable()), leaveOpen: true);
            return read(new AnnDataFile(bytes.Name, root, request));
        }
        catch (Exception error) when (error.GetBaseException() is OutOfMemoryException shortage)
        {
            // The library wraps it, but it says nothing of the file.
            ExceptionDispatchInfo.Throw(shortage);
            throw;
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            throw new InputException(bytes.Name, Cause(error.GetBaseException().Message), error);
        }
    }

    /// <summary>The cell names, or null where the request does without them.</summary>
    public IdList? Ids()
    {
        if (request.IdColumn == "none")
        {
            return null;
        }

        var codes = new IdCodes();
        (string[] values, int[]? rows) = Column(IdColumn);
        int[] ids = rows is null
            ? Array.ConvertAll(values, Code) : Array.ConvertAll(rows, row => Code(row < 0 ? "" : values[row]));
        return IdList.TryCreate(ids, codes, out int repeat) ?? throw new InputException(Name, IdColumn != IndexName
            ? $"--id-column {Wording.Quote(IdColumn)} cannot name the cells, "
                + $"since it has {codes.Quoted(ids[repeat])} twice"
            : $"the cell name {codes.Quoted(ids[repeat])} is used twice; call obs_names_make_unique(), "
                + "or number the cells with --id-column none");

        int Code(string value) => codes.Add(Token.Encode(value));
    }

    /// <summary>A column as text: its values, or its categories and the category of each cell (-1 for none).</summary>
    public (string[] Values, int[]? Rows) Column(string name)
    {
        if (obs is IH5Dataset table)
        {
            CheckLength(table);
            legacyRows ??= table.Read<Dictionary<string, object>[]>();
            string[] cells =
                Array.ConvertAll(legacyRows, row => Convert.ToString(row[name], CultureInfo.InvariantCulture) ?? "");
            return Hdf5.Find(Root, $"uns/{name}_categories") is { } categories
                ? (Texts(categories),
                    Array.ConvertAll(cells, cell => int.Parse(cell, CultureInfo.InvariantCulture)))
                : (cells, null);
        }

        var columns = (IH5Group)obs;
        if (columns.Get(name) is not IH5Dataset plain)
        {
            IH5Group group = columns.Group(name);
            return group.LinkExists("codes")
                ? (Texts(group.Get("categories")), Codes(group.Dataset("codes"))) : (Texts(group), null);
        }

        return plain.AttributeExists("categories")
            ? (Texts(Hdf5.Find(columns, $"__categories/{name}")!), Codes(plain)) : (Texts(plain), null);
    }

    private static string Cause(string message) => message switch
    {
        _ when message.Contains("filter", StringComparison.OrdinalIgnoreCase) && message.Contains("regist") =>
            "it is compressed in a way that is not read; save it with compression='gzip' or none",
        _ when message.Contains("version number", StringComparison.Ordinal) =>
            "it has a newer layout of HDF5 than is read, as h5py's libver='latest' writes; "
                + "save it again with anndata's write_h5ad",
        _ => $"the AnnData file is damaged, cut short or of an unknown layout: {Wording.Quote(message)}",
    };

    private int[] Codes(IH5Dataset dataset) => Hdf5.Read<int>(dataset, CheckLength(dataset));

    private string[] Texts(IH5Object array)
    {
        if (array is IH5Dataset dataset)
        {
            return Hdf5.Texts(dataset, CheckLength(dataset));
        }

        // pandas' nullable arrays mark their gaps in a mask.
        string[] values = Texts(((IH5Group)array).Dataset("values"));
        int[] mask = Hdf5.Read<int>(((IH5Group)array).Dataset("mask"), values.Length);
        return [.. values.Select((value, row) => mask[row] == 0 ? value : "")];
    }

    private int CheckLength(IH5Dataset dataset)
    {
        long length = Hdf5.Length(dataset);
        Limits.CheckSize(request, Name, 0, length, 0, 0);
        return (int)length;
    }
}
