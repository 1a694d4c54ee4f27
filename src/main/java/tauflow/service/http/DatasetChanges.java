package tauflow.service.http;

import java.util.OptionalInt;
import tauflow.service.http.AnalysisChanges.Caller;
import tauflow.service.http.ApiClient.Reply;

/** Takes requests about shared datasets: here, or by passing them on. Each call may block. */
interface DatasetChanges {
    Reply list(Caller caller);

    Reply show(String name, Caller caller);

    Reply define(String name, String definition, Caller caller);

    Reply put(String name, String table, ApiClient.DataFile data, UploadFlags flags, Caller caller);

    Reply replay(String name, String table, Caller caller);

    Reply undo(String name, OptionalInt position, Caller caller);

    Reply forget(String name, ForgetRequest request, Caller caller);

    Reply delete(String name, Caller caller);
}
