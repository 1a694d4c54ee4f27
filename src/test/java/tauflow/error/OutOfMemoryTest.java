package tauflow.error;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class OutOfMemoryTest {
    @Test
    void theDataAreBlamedAndNotTheDraws() {
        assertThatThrownBy(() -> OutOfMemory.refusing(() -> new long[Integer.MAX_VALUE]))
                .isInstanceOf(DataException.class)
                .hasMessageContaining("TAUFLOW_JAVA_OPTS")
                .hasMessageNotContaining("draws");
    }
}
